// This checkout on the oldest and the newest line of Node, beside the last release. That ran only on older Nodes.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { RunResult } from '../../src/core/result';
import { cached, npm } from '../../test/support/cache';
import { installNode, newestNode } from '../../test/support/runtimes';
import { median, Missing, OURS, requireAgreement, root, solveWith, speedRow } from '../harness';
import type { Product, Row } from '../harness';
import { cycleSeconds, regression, runsOfCycles, SPARSE_HINGE } from './cycles';

const RELEASE = '96d76a3';
const NODE_20 = '20.20.2';
const ROUNDS = 12;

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

/** Each product's runs. The products take turns, and so does the first of them, so that all meet the same machine. */
function inTurns(products: Product[], problem: object): RunResult[][] {
  const runs = products.map((): RunResult[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (let turn = 0; turn < products.length; turn++) {
      const at = (round + turn) % products.length;
      runs[at].push(solveWith(products[at], problem).runs[0]);
    }
  }
  return runs;
}

export async function* runtimes(): AsyncGenerator<Row> {
  const nodes = [installNode(NODE_20), newestNode()];
  const names = nodes.map((node) => `Node ${execFileSync(node, ['-p', 'process.versions.node']).toString().trim()}`);
  const release: Product = { node: nodes[0], cli: buildRelease() };
  const products = [release, release, ...nodes.map((node) => ({ ...OURS, node }))];
  for (const [work, term, runs, secondsOf] of WORKS) {
    const [released, again, ...ours] = inTurns(products, { objective: [term], runs });
    const row = (name: string, made: RunResult[], target?: number): Row => {
      requireAgreement(work, [made[0].objective!], [released[0].objective!], 2e-6);
      const [mine, theirs] = [made, released].map((results) => median(results.map(secondsOf)));
      return speedRow(`${work}, ${name}`, 'the release', mine, theirs, target);
    };
    for (const [at, name] of names.entries()) yield row(name, ours[at], secondsOf === whole ? undefined : 1);
    // How far this is from 1x shows the noise in the rows above.
    yield row('the release again', again);
  }
}
