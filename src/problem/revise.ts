// A loaded problem with other weights, parameters or runs, on the same data.
import * as z from 'zod';
import { LOSSES, lossNamed } from '../core/functions';
import type { Term } from '../core/problem';
import { standardize } from '../core/regularisers';
import type { Scratch } from '../kernels/scratch';
import { ProblemError, refuse, type KeyPath } from './errors';
import { explain, listTags } from './explain';
import { describeObjective } from './formula-text';
import { hashRevision } from './hash';
import type { LoadedProblem } from './loaded';
import { checkMethods } from './objections';
import { checkRuns, planRuns } from './plans';
import { problemSchema } from './schema';
import { nonnegative, settings } from './schema/common';
import { rowWeights } from './schema/data';
import { parameterSchema, type TermSpec } from './schema/terms';

const parameters = LOSSES.flatMap(({ parameter }) =>
  parameter ? [[parameter.key, parameterSchema(parameter).optional()]] : [],
);
const termChanges = settings({ weight: nonnegative.optional(), rowWeights, ...Object.fromEntries(parameters) });
const { start, stop, runs } = problemSchema.shape;
const revisionSchema = settings({ objective: z.array(termChanges).optional(), start, stop, runs });

type TermChanges = { weight?: number; rowWeights?: ArrayLike<number> } & Record<string, unknown>;

function reviseTerm(term: Term, changes: TermChanges, path: KeyPath, scratch: Scratch): Term {
  const { weight = term.weight, rowWeights: given, ...others } = changes;
  const revised = { ...term, weight };
  for (const [key, value] of Object.entries(others).filter(([, value]) => value !== undefined)) {
    if (revised.kind !== 'loss' || lossNamed(revised.loss).parameter?.key !== key) {
      refuse([...path, key], `This term has no "${key}". Remove it, or change another term.`);
    }
    revised.parameter = value as number;
  }
  if (!given) return revised;
  if (revised.kind !== 'loss' && revised.kind !== 'distance') {
    refuse([...path, 'rowWeights'], 'Only a loss and "distance" have row weights. Remove them.');
  }
  const { rows } = revised.kind === 'loss' ? revised.matrix : revised.points;
  if (given.length !== rows) {
    refuse(
      [...path, 'rowWeights'],
      `This has ${given.length} entries, but the term has ${rows} rows. Give one for each.`,
    );
  }
  return { ...revised, weights: scratch.copy(given) };
}

/** Returns the revised problem, whose new arrays lie in `scratch`, and the start if the revision gives one. */
export function revise(
  loaded: LoadedProblem,
  revision: unknown,
  scratch: Scratch,
): { revised: LoadedProblem; start?: number[] } {
  const parsed = revisionSchema.safeParse(revision, { error: listTags });
  if (!parsed.success) throw new ProblemError(explain(parsed.error.issues, revision));
  const { spec, problem, summary } = loaded;
  const { start, stop = spec.stop, runs = spec.runs } = parsed.data;
  const changes = (parsed.data.objective ?? []) as TermChanges[];
  if (changes.length > problem.terms.length) {
    refuse(['objective'], `This changes ${changes.length} terms, but the problem has ${problem.terms.length}.`);
  }

  const terms = problem.terms.map((term, t) => reviseTerm(term, changes[t] ?? {}, ['objective', t], scratch));
  const objective = spec.objective.map((term, t) => {
    const { rowWeights, ...own } = changes[t] ?? {};
    const given = Object.entries({ ...own, weights: rowWeights && 'rowWeights' }).filter(
      ([, value]) => value !== undefined,
    );
    return { ...term, ...Object.fromEntries(given) } as TermSpec;
  });
  // A known optimum belongs to the objective as it was given.
  const isSame = changes.every((own) => Object.values(own).every((value) => value === undefined));
  const revisedSpec = { ...spec, objective, stop, runs, optimum: isSame ? spec.optimum : undefined };
  checkRuns(revisedSpec);
  const revised = { ...loaded, spec: revisedSpec, runs: planRuns(revisedSpec) };
  if (!isSame) {
    // Rows that are left out must not reach the fit through the deviations of the columns.
    const scaled = terms.filter(
      (term) => term.kind === 'regulariser' && term.scales && changes.some((own) => own.rowWeights),
    );
    revised.problem = { ...problem, terms: standardize(terms, problem.variables, scaled), optimum: {} };
    revised.summary = { ...summary, formula: describeObjective(revisedSpec, problem.sense, summary.data) };
    delete revised.summary.optimum;
    revised.hash = hashRevision(loaded.hash, changes);
  }
  checkMethods(revised.problem, revised.runs);
  if (typeof start === 'number') return { revised, start: new Array<number>(problem.variables).fill(start) };
  return { revised, start: start && Array.from(start) };
}
