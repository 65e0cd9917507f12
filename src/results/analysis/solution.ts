// What the runs found: coefficients or multipliers, residuals, and the solution of a dual's original problem.
import { extent, group } from 'd3-array';
import type { Primal, Residuals, Result, RunResult } from '../../core/result';
import { makeAxis } from './axis';
import { ALL_DIGITS, formatCount, formatNumber, plural, USUAL_DIGITS } from './format';
import { bestIntegerRun, bestRun, groupsOf } from './groups';
import { coloursOf } from './palette';
import type { Figure } from './plot';

/** A table by columns, which may be very long. */
export interface Listing {
  title: string;
  note?: string;
  /** The significant digits to show, where the usual ones are too few. */
  digits?: number;
  columns: { title: string; values: string[] | number[] }[];
}

/** The run whose solution to show first: the best, or for a dual that is not proven, that with the best integer solution. */
export function featuredRun(result: Result): RunResult | undefined {
  const best = bestRun(result);
  const rounded = bestIntegerRun(result);
  const isBetter = rounded && rounded.x.length > 0 && rounded.primal?.integer?.value !== best?.primal?.integer?.value;
  return isBetter && best?.status !== 'optimal' ? rounded : best;
}

/**
 * How many digits of the variables it takes to predict with them. An intercept that is far larger than the range of the
 * predictions cancels against the other terms, or dwarfs them, and so many leading digits then say nothing.
 */
export function digitsOf({ problem }: Result, { x, residuals = [] }: RunResult): number {
  const intercept = problem.variableNames.at(-1) === 'intercept' ? Math.abs(x.at(-1) ?? 0) : 0;
  const [low = 0, high = 1] = extent(residuals.flatMap(({ sample }) => sample.fitted));
  const range = residuals.reduce((most, { quartiles }) => Math.max(most, quartiles[4] - quartiles[0]), high - low);
  const lost = intercept > 100 * range ? Math.floor(Math.log10(intercept / range)) - 1 : 0;
  return Math.min(ALL_DIGITS, USUAL_DIGITS + lost);
}

/** The variables of one run, beside those of the best run of each other method and the known solution. */
export function variablesListing(result: Result, run: RunResult): Listing {
  const { variableNames, optimum } = result.problem;
  const others = [...group(result.runs, ({ method }) => method)]
    .filter(([method]) => method !== run.method)
    .flatMap(([, runs]) => bestRun(result, runs) ?? []);
  const isDual = result.runs.some(({ primal }) => primal);
  const points = [run, ...others].map(({ name, method, x }, index) => {
    return { title: name === method ? name : index === 0 ? 'this run' : `best ${method}`, values: x };
  });
  if (optimum?.point) points.push({ title: 'known x*', values: optimum.point });
  return {
    title: isDual ? 'Multipliers' : 'Variables',
    digits: digitsOf(result, run),
    columns: [{ title: isDual ? 'Resource' : 'Name', values: variableNames }, ...points],
  };
}

export function primalListings({ integer, fractional }: Primal): Listing[] {
  const named = (choices: { block: string; choice: string }[]): Listing['columns'] => [
    { title: 'Block', values: choices.map(({ block }) => block) },
    { title: 'Choice', values: choices.map(({ choice }) => choice) },
  ];
  const shares: Listing = {
    title: 'Fractional solution',
    note: fractional.value === null ? 'It could not be made feasible.' : `Value ${formatNumber(fractional.value)}.`,
    columns: [...named(fractional.choices), { title: 'Share', values: fractional.choices.map(({ share }) => share) }],
  };
  if (!integer) return [shares];
  const note = `Feasible, with value ${formatNumber(integer.value)}: ${formatNumber(100 * integer.gap, 3)}% from the bound.`;
  return [{ title: 'Integer solution', note, columns: named(integer.choices) }, shares];
}

export function residualsFigure(result: Result, run: RunResult, { term, rows, quartiles, sample }: Residuals): Figure {
  const x = makeAxis('fitted value', [sample.fitted]);
  const y = makeAxis('fitted − observed', [sample.residual, [0]], { margin: 0.06 });
  const colour = coloursOf(groupsOf(result.runs)).get(run.settings.group)!;
  const width = sample.row.length > 300 ? 1.3 : 2.4;
  const [lowest, lower, median, upper, highest] = quartiles.map((value) => formatNumber(value, 4));
  const shown = sample.row.length < rows ? `, ${formatCount(sample.row.length)} of them drawn` : '';
  const source = result.problem.data.length > 1 ? ` of term ${term + 1}` : '';
  return {
    plots: [
      {
        title: 'residuals',
        x,
        y,
        legend: [],
        marks: [
          { shape: 'line', x: x.range, y: [0, 0], colour: 'ink', width: 0.75 },
          { shape: 'dots', x: sample.fitted, y: sample.residual, colour, width, label: 'row', numbers: sample.row },
        ],
      },
    ],
    caption: `${plural(rows, 'row')}${source}${shown}. Median ${median}, quartiles ${lower} and ${upper}, extremes ${lowest} and ${highest}.`,
  };
}
