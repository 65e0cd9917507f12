// The cost of one cycle, its trace included, beside peers that take the very same steps.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RunResult } from '../../src/core/result';
import { c, folder, median, python, requireAgreement, share, solve, speedRow, type Row } from '../harness';

const CYCLES = 21;
const STEP = 1e-5;

export const regression = (rows: number, variables: number): object => ({
  type: 'absolute',
  data: { generate: 'regression', rows, variables },
});

export const SPARSE_HINGE = {
  type: 'hinge',
  data: { generate: 'classification', rows: 5e5, variables: 5e4, nonzeros: 50 },
};

export const runsOfCycles = (method: string, cycles = CYCLES): object[] => [
  { method, step: { rule: 'constant', size: STEP }, stop: { cycles } },
];

export const cycleSeconds = ({ trace }: RunResult): number =>
  median(trace.seconds.slice(1).map((seconds, at) => seconds - trace.seconds[at]));

export function cycleOf(term: object, method: string, ...flags: string[]): { seconds: number; x: number[] } {
  const [run] = solve({ objective: [term], runs: runsOfCycles(method) }, ...flags).runs;
  return { seconds: cycleSeconds(run), x: run.last.x };
}

type Peer = ReturnType<typeof cycleOf>;

const geometricMean = (values: number[]): number => values.reduce((a, b) => a * b) ** (1 / values.length);
const shape = (rows: number, columns: number): string =>
  `${rows.toLocaleString('en')} × ${columns.toLocaleString('en')}`;

export async function* dense(): AsyncGenerator<Row> {
  const [mine, theirs]: number[][] = [[], []];
  for (const [rows, columns] of [
    [1e6, 10],
    [2e5, 100],
    [2e4, 1000],
  ]) {
    const work = `Incremental cycle, ${shape(rows, columns)}`;
    await share(regression(rows, columns));
    const ours = cycleOf(regression(rows, columns), 'incremental');
    const sgd = python<Peer>('sklearn', 'sgd', STEP, CYCLES);
    requireAgreement(work, ours.x, sgd.x, 1e-9);
    yield speedRow(work, 'scikit-learn SGD', ours.seconds, sgd.seconds);
    mine.push(ours.seconds);
    theirs.push(sgd.seconds);
    const loop = c<{ seconds: number[]; x: number[] }>(rows, columns, STEP, CYCLES);
    requireAgreement(work, ours.x, loop.x, 1e-9);
    yield speedRow(work, 'C loop', ours.seconds, median(loop.seconds), 1 / 1.3);
  }
  yield speedRow(
    'Incremental cycle, geometric mean',
    'scikit-learn SGD',
    geometricMean(mine),
    geometricMean(theirs),
    3,
  );
}

export async function* sparse(): AsyncGenerator<Row> {
  const work = `Sparse hinge cycle, ${shape(5e5, 5e4)}, 50 a row`;
  await share(SPARSE_HINGE);
  const [ours, sgd] = [cycleOf(SPARSE_HINGE, 'incremental'), python<Peer>('sklearn', 'sgd', STEP, CYCLES)];
  requireAgreement(work, ours.x, sgd.x, 1e-9);
  yield speedRow(work, 'scikit-learn SGD', ours.seconds, sgd.seconds, 1.5);
}

export async function* classic(): AsyncGenerator<Row> {
  const work = `Classic iteration, ${shape(2e5, 100)}`;
  await share(regression(2e5, 100));
  const [ours, numpy] = [cycleOf(regression(2e5, 100), 'classic'), python<Peer>('numpy', 'classic', STEP, CYCLES)];
  requireAgreement(work, ours.x, numpy.x, 1e-9);
  yield speedRow(work, 'NumPy with OpenBLAS', ours.seconds, numpy.seconds, 1);
}

export async function* formula(): AsyncGenerator<Row> {
  const work = 'Cycle of a row formula, 500,000 rows';
  const line = (_: unknown, i: number): string => `${Math.sin(i)},${Math.cos(3 * i)},${Math.sin(7 * i)}`;
  writeFileSync(join(folder, 'rows.csv'), ['t,u,y', ...Array.from({ length: 5e5 }, line)].join('\n'));
  const typed = cycleOf({ type: 'formula', data: 'rows.csv', f: 'abs(x1*t + x2*u + x3 - y)' }, 'incremental');
  const builtIn = cycleOf({ type: 'absolute', data: 'rows.csv', target: 'y', intercept: true }, 'incremental');
  requireAgreement(work, typed.x, builtIn.x, 1e-9);
  yield speedRow(work, 'the built-in term', typed.seconds, builtIn.seconds, 1 / 5);
}
