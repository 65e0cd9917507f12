import type { DataSummary, ProblemSummary } from '../core/result';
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
    ...problem.data.map(describeData),
    ...problem.warnings.map((warning) => `Warning: ${warning}`),
  ].join('\n');
}

function describeData(data: DataSummary): string {
  const facts = [
    data.format,
    data.encoding,
    `${plural(data.rows, 'row')} × ${plural(data.columns, 'column')}`,
    data.nonzeros !== undefined && plural(data.nonzeros, 'nonzero'),
    data.dropped > 0 && `${plural(data.dropped, 'row')} dropped`,
    data.target && `target ${data.target}`,
    data.labels && `labels ${data.labels[0]} as −1 and ${data.labels[1]} as +1`,
  ];
  return `Data of objective[${data.term}], ${data.source}: ${facts.filter(Boolean).join('; ')}`;
}
