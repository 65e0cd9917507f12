// Reading, threads, and how time and memory grow.
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../src/core/random';
import { folder, median, probe, python, repeat, requireAgreement, solve, speedRow, time, type Row } from '../harness';
import { cycleOf, regression } from './cycles';

const MB = 2 ** 20;
const megabytes = (bytes: number): string => `${Math.round(bytes / MB)} MB`;

function atMostRow(work: string, peer: string, ours: number, theirs: number, show: typeof time, most: number): Row {
  const figure = `${(ours / theirs).toFixed(2)} of it`;
  return {
    work,
    peer,
    ours: show(ours),
    theirs: show(theirs),
    figure,
    target: `≤ ${most}`,
    met: ours <= most * theirs,
  };
}

export async function* csv(): AsyncGenerator<Row> {
  const random = new Random(1);
  const line = (): string => `${repeat(() => (100 * random.normal()).toFixed(4), 20).join(',')}\n`;
  const block = repeat(line, 1e5).join('');
  const file = join(folder, 'table.csv');
  for (const [rows, repeats] of [
    [1e6, 3],
    [1e7, 1],
  ]) {
    const work = `Reading a CSV, ${rows.toLocaleString('en')} × 20`;
    writeFileSync(file, `${Array.from({ length: 19 }, (_, j) => `c${j}`).join(',')},y\n`);
    for (let written = 0; written < rows; written += 1e5) appendFileSync(file, block);
    const ours = repeat(() => probe({ objective: [{ type: 'absolute', data: file, target: 'y' }] }, false), repeats);
    const pandas = python<{ seconds: number; value: number }>('pandas', 'read_csv', repeats);
    requireAgreement(work, [ours[0].sum], [pandas.value], 1e-8);
    yield speedRow(work, 'pandas', median(ours.map(({ loading }) => loading)), pandas.seconds, 1);
    yield atMostRow('Its peak memory', '1.5 × matrix + 150 MB', ours[0].peakBytes, 240 * rows + 150 * MB, megabytes, 1);
  }
  rmSync(file);
}

export async function* sweep(): AsyncGenerator<Row> {
  const step = { rule: 'diminishing', scale: [1, 2, 3, 4, 5, 6, 7, 8].map((factor) => factor * 1e-4) };
  // The command takes about half a second to start, whatever the threads, which weighs more in a short sweep.
  for (const cycles of [1000, 3000]) {
    const problem = { objective: [regression(2e4, 50)], runs: [{ method: 'incremental', step }], stop: { cycles } };
    const timed = (threads: string): { seconds: number; values: number[] } => {
      const started = performance.now();
      const { runs } = solve(problem, '--threads', threads);
      return { seconds: (performance.now() - started) / 1000, values: runs.map((run) => run.objective!) };
    };
    const pairs = repeat(() => [timed('2'), timed('1')], 3);
    requireAgreement('The sweep', pairs[0][0].values, pairs[0][1].values, 0);
    const [two, one] = [0, 1].map((side) => median(pairs.map((pair) => pair[side].seconds)));
    yield speedRow(
      `Sweep of 8 runs of ${cycles.toLocaleString('en')} cycles, two threads`,
      'one thread',
      two,
      one,
      1.6,
    );
  }
}

export async function* growth(): AsyncGenerator<Row> {
  const peak = (term: object, cycles: number): number =>
    probe({ objective: [term], runs: [{ method: 'incremental' }], stop: { cycles } }, true).peakBytes;
  let smaller: { seconds: number; bytes: number } | undefined;
  for (const rows of [1e5, 1e6, 1e7]) {
    const term = regression(rows, 30);
    const now = { seconds: cycleOf(term, 'incremental').seconds, bytes: peak(term, 2) };
    const size = `${rows.toLocaleString('en')} × 30`;
    if (smaller) {
      yield atMostRow(`Cycle, ${size}`, '10 × a tenth of the rows', now.seconds, 10 * smaller.seconds, time, 1.3);
      yield atMostRow(`Memory, ${size}`, '10 × a tenth of the rows', now.bytes, 10 * smaller.bytes, megabytes, 1);
    }
    smaller = now;
  }
  const [long, short] = [1e6, 1e3].map((cycles) => peak(regression(20, 4), cycles));
  yield atMostRow('Memory of a million cycles', 'a thousand cycles', long, short, megabytes, 1.1);
}
