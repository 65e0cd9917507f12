// From a problem's text or object to the problem that the methods solve.
import { createEngine } from '../core/engine/create';
import { countComponents, type Problem, type Term } from '../core/problem';
import { standardize } from '../core/regularisers';
import type { ProblemSummary } from '../core/result';
import { createSet, type ConvexSet } from '../core/sets/set';
import { distance, norm } from '../core/vectors';
import { Arena, ArenaFullError } from '../kernels/arena';
import { buildSet, heldIntercept } from './constraint';
import { LoadContext, type Loading } from './context';
import { ProblemError, refuse } from './errors';
import { describeObjective } from './formula-text';
import { hashProblem } from './hash';
import { layOut } from './layout';
import type { LoadedProblem, ProblemSource } from './loaded';
import { checkMethods } from './objections';
import type { LoadOptions } from './options';
import { locateError, locateIssues, parseProblem } from './parse';
import { planRuns } from './plans';
import type { ProblemSpec } from './schema';
import { listed } from './schema/constraints';
import { isDual, isLoss, isRegulariser } from './schema/terms';
import type { TermDraft } from './terms/context';
import { draftTerm } from './terms/draft';
import { describeVariables, vectorMaker } from './vectors';

function senseOf(drafts: TermDraft[]): Problem['sense'] {
  const sense = drafts.find((draft) => draft.sense)?.sense ?? 'min';
  const odd = drafts.findIndex((draft) => draft.sense && draft.sense !== sense);
  if (odd >= 0) refuse(['objective', odd], 'An upper and a lower bound cannot be added. Give the terms one "sense".');
  return sense;
}

/** A module's projection stands for the whole set: there is no exact projection onto its meet with another. */
function ownProjection(drafts: TermDraft[], constrained: boolean): ConvexSet['project'] {
  const owners = drafts.flatMap(({ project }, term) => (project ? [{ project, term }] : []));
  if (owners.length + Number(constrained) < 2) return owners[0]?.project;
  const message = 'This module brings its own projection, and the problem has another constraint. Keep one of them.';
  return refuse(['objective', owners[owners.length - 1].term], message);
}

function standardizedOf({ objective }: ProblemSpec, built: (Term | null)[]): Term[] {
  return built.filter((_, index): _ is Term => {
    const spec = objective[index];
    if (!isRegulariser(spec) || !spec.standardize) return false;
    if (objective.some(isLoss)) return true;
    const message = 'There are no columns to measure: no term is a loss on data. Give the scales as "factors".';
    return refuse(['objective', index, 'standardize'], message);
  });
}

/** Takes f* from x* where only that is given, and warns of an x* that cannot be the optimum. */
function completeOptimum(problem: Problem, point: Float64Array, { arena, warnings }: Loading): void {
  const engine = createEngine(problem, arena);
  try {
    const projected = arena.copy(point);
    engine.project(projected);
    const away = distance(point, projected);
    // A published point has only a few digits.
    if (away > 1e-3 * norm(point)) {
      const message = `"optimum.point" lies ${away.toPrecision(2)} outside the constraint, so it is not the optimum. Correct it.`;
      warnings.push({ severity: 'warning', message, path: ['optimum', 'point'] });
    }
    const value = problem.optimum.value ?? engine.value(point);
    if (Number.isFinite(value)) problem.optimum.value = value;
  } finally {
    engine.dispose();
  }
}

async function buildProblem(
  spec: ProblemSpec,
  drafts: TermDraft[],
  loading: Loading,
): Promise<Pick<LoadedProblem, 'problem' | 'review'>> {
  const { arena, warnings } = loading;
  const layout = layOut(spec, drafts, warnings);
  const { variables, intercept } = layout;
  const vector = vectorMaker(variables, describeVariables(variables, intercept), new LoadContext(loading, []));
  const hasMultipliers = spec.objective.some(isDual);
  const project = ownProjection(drafts, hasMultipliers || listed(spec.constraint).length > 0);
  const { set, constraints } = project
    ? { set: createSet(arena, variables, { kind: 'custom', project }), constraints: [] }
    : await buildSet(spec.constraint, hasMultipliers, layout, loading);
  const built = drafts.map((draft) => draft.build(layout, set));
  const terms = standardize(
    built.filter((term) => term !== null),
    variables,
    standardizedOf(spec, built),
  );
  const sense = senseOf(drafts);
  const { value, point } = spec.optimum ?? {};
  const problem: Problem = {
    variables,
    variableNames: layout.finder.names,
    sense,
    terms,
    set,
    start: vector(spec.start, ['start']),
    optimum: { point: point && vector(point, ['optimum', 'point']) },
  };
  if (value !== undefined) problem.optimum.value = sense === 'max' ? 0 - value : value;
  if (problem.optimum.point && terms.length === drafts.length) completeOptimum(problem, problem.optimum.point, loading);
  return { problem, review: (x) => (intercept ? heldIntercept(constraints, x) : []) };
}

function summarise(spec: ProblemSpec, problem: Problem, drafts: TermDraft[], { warnings }: Loading): ProblemSummary {
  const { sense, variables, variableNames } = problem;
  const { value, point } = problem.optimum;
  const optimum = { value: value !== undefined && sense === 'max' ? 0 - value : value, point: point && [...point] };
  const data = drafts.flatMap((draft, term) => (draft.data ? [{ term, ...draft.data }] : []));
  const summary: ProblemSummary = {
    sense,
    variables,
    components: countComponents(problem),
    variableNames: [],
    formula: describeObjective(spec, sense, data),
    data,
    warnings: warnings.map(({ message }) => message),
    optimum: value !== undefined || point ? optimum : undefined,
  };
  // What a program sees is what a result file holds: no key is there without a value.
  return { ...(JSON.parse(JSON.stringify(summary)) as ProblemSummary), variableNames };
}

export async function loadProblem(source: ProblemSource, options: LoadOptions): Promise<LoadedProblem> {
  const spec = parseProblem(source);
  try {
    const runs = planRuns(spec, options.select);
    const loading: Loading = { arena: new Arena(), folder: source.folder, options, warnings: [], inputs: [] };
    const drafts: TermDraft[] = [];
    for (const [index, term] of spec.objective.entries()) {
      drafts.push(await draftTerm(term, new LoadContext(loading, ['objective', index]), spec));
    }
    const { problem, review } = await buildProblem(spec, drafts, loading);
    checkMethods(problem, runs);
    const { arena, inputs, warnings } = loading;
    const summary = summarise(spec, problem, drafts, loading);
    const hash = hashProblem(spec, inputs);
    const located = {
      warnings: locateIssues(source, warnings),
      review: (x: number[]) => locateIssues(source, review(x)),
    };
    return { spec, arena, problem, runs, summary, ...located, hash, inputs };
  } catch (error) {
    if (!(error instanceof ArenaFullError)) throw locateError(source, error);
    throw locateError(source, new ProblemError([{ severity: 'error', message: error.message, path: ['objective'] }]));
  }
}
