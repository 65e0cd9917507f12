import type { ProblemSummary } from '../core/result';
import { describeData } from './analysis/facts';
import { plural } from './analysis/format';

const NAMES_SHOWN = 12;

/** What was understood of a problem, as plain text. */
export function describeProblem(problem: ProblemSummary): string {
  const { variableNames: names, optimum } = problem;
  const shown = names.length > NAMES_SHOWN ? [...names.slice(0, NAMES_SHOWN - 2), '…', names.at(-1)] : names;
  return [
    problem.formula.text,
    '',
    `${plural(problem.variables, 'variable')}: ${shown.join(', ')}`,
    plural(problem.components, 'component'),
    ...(optimum?.value === undefined ? [] : [`Known optimum: ${optimum.value}`]),
    ...problem.data.map((data) => `Data of objective[${data.term}]: ${describeData(data)}`),
    ...problem.warnings.map((warning) => `Warning: ${warning}`),
  ].join('\n');
}
