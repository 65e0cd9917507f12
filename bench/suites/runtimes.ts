// This checkout on the oldest and the newest line of Node, beside the last release. That ran only on older Nodes.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { RunResult } from '../../src/core/result';
import { cached, npm } from '../../test/support/cache';
import { installNode, newestNode } from '../../test/support/runtimes';
import { median, Missing, OURS, repeat, requireAgreement, root, solveWith, speedRow } from '../harness';
import type { Product, Row } from '../harness';
import { cycleSeconds, regression, runsOfCycles, SPARSE_HINGE } from './cycles';

const RELEASE = '96d76a3';
const NODE_20 = '20.20.2';
/** The products take turns, so that a slow spell of the machine falls on all alike. */
const ROUNDS = 11;

const whole = (run: RunResult): number => run.seconds;

/** In a short run, the time of compiling the kernels would show. */
const WORKS: [work: string, term: object, runs: object[], seconds: (run: RunResult) => number][] = [
  ['Incremental cycle, 1,000,000 × 10', regression(1e6, 10), runsOfCycles('incremental'), cycleSeconds],
  ['Incremental cycle, 200,000 × 100', regression(2e5, 100), runsOfCycles('incremental'), cycleSeconds],
  ['Incremental cycle, 20,000 × 1,000', regression(2e4, 1000), runsOfCycles('incremental'), cycleSeconds],
  ['Sparse hinge cycle', SPARSE_HINGE, runsOfCycles('incremental'), cycleSeconds],
  ['Classic iteration, 200,000 × 100', regression(2e5, 100), runsOfCycles('classic'), cycleSeconds],
  ['3 incremental cycles, 200,000 × 100', regression(2e5, 100), runsOfCycles('incremental', 3), whole],
  ['100 incremental cycles, 2,000 × 20', regression(2000, 20), runsOfCycles('incremental', 100), whole],
  ['100 classic iterations, 2,000 × 20', regression(2000, 20), runsOfCycles('classic', 100), whole],
  ['auto, 20,000 × 20', regression(2e4, 20), [{ method: 'auto' }], whole],
];

function buildRelease(): string {
  const git = (...args: string[]): Buffer => execFileSync('git', args, { cwd: root, stdio: 'pipe' });
  const home = cached(`release-${RELEASE}`, (folder) => {
    const checkout = join(folder, 'checkout');
    try {
      git('clone', '--no-checkout', root, checkout);
      git('-C', checkout, 'checkout', RELEASE);
    } catch {
      throw new Missing(`Commit ${RELEASE} is missing: run this in a clone that has the whole history.`);
    }
    npm(checkout, ['ci', '--ignore-scripts']);
    npm(checkout, ['run', 'build']);
  });
  return join(home, 'checkout/dist/cli.js');
}

export async function* runtimes(): AsyncGenerator<Row> {
  const nodes = [installNode(NODE_20), newestNode()];
  const versions = nodes.map((node) => execFileSync(node, ['--version'], { encoding: 'utf8' }).trim().slice(1));
  const products: Product[] = [{ node: nodes[0], cli: buildRelease() }, ...nodes.map((node) => ({ ...OURS, node }))];
  for (const [work, term, runs, secondsOf] of WORKS) {
    const problem = { objective: [term], runs };
    const rounds = repeat(() => products.map((product) => solveWith(product, problem).runs[0]), ROUNDS);
    const [released, ...ours] = products.map((_, at) => median(rounds.map((round) => secondsOf(round[at]))));
    for (const [at, version] of versions.entries()) {
      requireAgreement(work, [rounds[0][at + 1].objective!], [rounds[0][0].objective!], 2e-6);
      yield speedRow(`${work}, Node ${version}`, 'the release', ours[at], released, secondsOf === whole ? 0 : 1);
    }
  }
}
