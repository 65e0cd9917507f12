import { parse } from 'jsonc-parser';
import type { Result, RunResult } from '../core/result';
import { ResultFileError } from './errors';
import { bestReference, type Reference } from './reference';

export interface Labelled {
  label: string;
  result: Result;
}

/**
 * The runs of several results as one, each named after its label. Where the problems differ, a warning says so and no
 * reference is kept, since one problem's optimum says nothing of another's errors.
 */
export function compareResults(results: Labelled[]): Result {
  const [{ label: firstLabel, result: first }] = results;
  const others = results.filter(({ result }) => result.provenance.hash !== first.provenance.hash);
  const runs: RunResult[] = [];
  let firstEntry = 0;
  for (const [position, { label, result }] of results.entries()) {
    const repeated = results.some((other, index) => index !== position && other.label === label);
    const prefix = repeated ? `${label} (${position + 1}): ` : `${label}: `;
    const sameVariables = String(result.problem.variableNames) === String(first.problem.variableNames);
    for (const run of result.runs) {
      const { name, group, entry } = run.settings;
      const place = { index: runs.length, name: prefix + name, group: prefix + group, entry: firstEntry + entry };
      const renamed = { ...run, name: place.name, settings: { ...run.settings, ...place } };
      runs.push(sameVariables ? renamed : withoutPoints(renamed));
    }
    firstEntry = runs.reduce((next, run) => Math.max(next, run.settings.entry + 1), firstEntry);
  }
  const provenance = { ...first.provenance, shard: undefined };
  if (others.length === 0) return { ...first, runs, reference: referenceOf(results), provenance };
  const warning =
    `The problem or the data of ${others.map(({ label }) => label).join(', ')} differ from those of ${firstLabel}, ` +
    'which is the one described here. Their objectives may not be comparable.';
  const problem = { ...first.problem, optimum: undefined, warnings: [warning, ...first.problem.warnings] };
  return { version: 1, problem, runs, provenance };
}

/** Its coordinates would be shown under another problem's variable names. */
function withoutPoints(run: RunResult): RunResult {
  return { ...run, x: [], last: { ...run.last, x: [] }, average: undefined, path: undefined };
}

/** The result that one solve would have given, from all of its shards. Labels are file names. */
export function mergeShards(shards: Labelled[]): Result {
  checkShards(shards);
  const ordered = shards.toSorted((a, b) => a.result.provenance.shard!.index - b.result.provenance.shard!.index);
  const results = ordered.map(({ result }) => result);
  return {
    ...results[0],
    runs: results.flatMap(({ runs }) => runs).sort((a, b) => a.settings.index - b.settings.index),
    reference: referenceOf(ordered),
    provenance: { ...results[0].provenance, shard: undefined },
  };
}

function checkShards(shards: Labelled[]): void {
  const [{ label: firstLabel, result: first }] = shards;
  const labels = new Map<number, string>();
  for (const { label, result } of shards) {
    const { shard } = result.provenance;
    if (!shard) throw new ResultFileError(`${label} is not a shard. Merge only results that were made with --shard.`);
    const difference = differenceBetween(first, result);
    if (difference) throw new ResultFileError(`${label} does not belong with ${firstLabel}: ${difference}.`);
    const twin = labels.get(shard.index);
    if (twin) throw new ResultFileError(`${twin} and ${label} are both shard ${shard.index}. Give each shard once.`);
    labels.set(shard.index, label);
  }
  const { count, runs } = first.provenance.shard!;
  const missing: string[] = [];
  for (let index = 1; index <= count && missing.length < 20; index++) {
    if (!labels.has(index)) missing.push(`${index}/${count}`);
  }
  if (missing.length > 0) {
    const more = count - labels.size > missing.length ? ', …' : '';
    throw new ResultFileError(`Shards are missing: ${missing.join(', ')}${more}. Solve those, and merge again.`);
  }
  const found = new Set(shards.flatMap(({ result }) => result.runs.map((run) => run.settings.index))).size;
  if (found !== runs) throw new ResultFileError(`The shards hold ${found} of ${runs} runs. Solve them again.`);
}

function differenceBetween(first: Result, other: Result): string | undefined {
  const [a, b] = [first.provenance, other.provenance];
  if (a.hash !== b.hash) return 'its problem or its data differ';
  if (a.shard?.count !== b.shard?.count) return `it is one of ${b.shard?.count} shards, not of ${a.shard?.count}`;
  if (a.shard?.plans !== b.shard?.plans) return 'it was solved with other runs or settings';
  if (statedOptimum(first) !== statedOptimum(other)) return 'its "optimum" differs';
  if (String(a.start) !== String(b.start)) return 'it was solved from another start';
  if (a.product !== b.product) return `it was solved by ${b.product}, not by ${a.product}`;
  return undefined;
}

/** Less a value that was worked out from the point, since its last digits may differ from one Node to another. */
function statedOptimum({ problem: { optimum }, provenance: { text } }: Result): string {
  const workedOut = optimum?.point && text !== undefined && parse(text)?.optimum?.value === undefined;
  return JSON.stringify([optimum?.point, workedOut ? null : optimum?.value]);
}

function referenceOf(results: Labelled[]): Reference | undefined {
  const references = results.map(({ result }) => result.reference);
  return bestReference(references, results[0].result.problem.sense);
}
