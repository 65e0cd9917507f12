// usage: npm run bench [-- SUITE...]
import { cpus } from 'node:os';
import { Missing, type Suite } from './harness';
import { click } from './suites/click';
import { classic, dense, formula, sparse } from './suites/cycles';
import { integers } from './suites/integers';
import { deviations, duals, lasso, svm } from './suites/proofs';
import { runtimes } from './suites/runtimes';
import { csv, growth, sweep } from './suites/scale';

const SUITES: Record<string, Suite> = {
  dense,
  sparse,
  classic,
  formula,
  runtimes,
  deviations,
  duals,
  svm,
  lasso,
  csv,
  sweep,
  growth,
  integers,
  click,
};

async function main(chosen: string[]): Promise<void> {
  const unknown = chosen.find((name) => !(name in SUITES));
  if (unknown) throw new Error(`There is no suite "${unknown}". Choose from: ${Object.keys(SUITES).join(', ')}.`);
  console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log('| Work | Beside | Ours | Theirs | Figure | Target |\n|---|---|--:|--:|--:|--:|');
  const skipped: string[] = [];
  for (const name of chosen.length > 0 ? chosen : Object.keys(SUITES)) {
    try {
      for await (const { work, peer, ours, theirs, figure, target, met } of SUITES[name]()) {
        console.log(`| ${[work, peer, ours, theirs, figure, met ? target : `${target}, **missed**`].join(' | ')} |`);
      }
    } catch (error) {
      if (!(error instanceof Missing)) process.exitCode = 1;
      skipped.push(`${name} is incomplete. ${(error as Error).message}`);
    }
  }
  for (const line of skipped) console.log(`\n${line}`);
}

main(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 2;
});
