import type { LoadContext } from '../context';
import type { ProblemSpec } from '../schema';
import { isLoss, isRegulariser, type TermSpec } from '../schema/terms';
import { draftAssignment } from './assignment';
import type { TermDraft } from './context';
import { draftCover } from './cover';
import { draftFormula } from './formula';
import { draftLagrangian } from './lagrangian';
import { draftDistance, draftLoss } from './loss';
import { draftModule } from './module';
import { draftRegulariser } from './regulariser';

export async function draftTerm(spec: TermSpec, context: LoadContext, problem: ProblemSpec): Promise<TermDraft> {
  if (isLoss(spec)) return draftLoss(spec, context);
  if (isRegulariser(spec)) return draftRegulariser(spec, context);
  switch (spec.type) {
    case 'distance':
      return draftDistance(spec, context);
    case 'assignmentDual':
      return draftAssignment(spec, context);
    case 'setCoverDual':
      return draftCover(spec, context);
    case 'lagrangianDual':
      return draftLagrangian(spec, context);
    case 'formula':
      return draftFormula(spec, context, problem);
    case 'module':
      return draftModule(spec, context);
  }
}
