import type { ProblemSpec, TermSpec } from '../schema';
import { draftAssignment } from './assignment';
import type { TermContext, TermDraft } from './context';
import { draftCover } from './cover';
import { draftFormula } from './formula';
import { draftLagrangian } from './lagrangian';
import { draftDistance, draftLoss } from './loss';
import { draftModule } from './module';
import { draftRegulariser } from './regulariser';

export async function draftTerm(spec: TermSpec, context: TermContext, problem: ProblemSpec): Promise<TermDraft> {
  switch (spec.type) {
    case 'distance':
      return draftDistance(spec, context);
    case 'l1':
    case 'l2Squared':
      return draftRegulariser(spec, context);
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
    default:
      return draftLoss(spec, context);
  }
}
