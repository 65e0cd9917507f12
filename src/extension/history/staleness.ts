// Whether a result still belongs to its problem and its data.
import { stat } from 'node:fs/promises';
import { isDeepStrictEqual } from 'node:util';
import { parse } from 'jsonc-parser';
import type { Provenance } from '../../core/result';
import { hashFile } from '../../data/hash';

const valueOf = (text: string): Record<string, unknown> => ({ ...parse(text, [], { allowTrailingComma: true }) });

/** Comments, layout, the order of keys and the choice of runs leave the problem as it is. */
export function isSameProblem(before: string, now: string): boolean {
  const essence = (text: string): object => ({ ...valueOf(text), runs: 0, stop: 0, version: 0, $schema: 0 });
  return before === now || isDeepStrictEqual(essence(before), essence(now));
}

/** For each entry of `runs` now, the entry that was the same run of the same problem before, or −1. */
export function matchRuns(before: string, now: string): number[] {
  const runsOf = (text: string): unknown[] => {
    const { runs, stop } = valueOf(text);
    return Array.isArray(runs) ? runs.map((run) => [run, stop]) : [];
  };
  const earlier = isSameProblem(before, now) ? runsOf(before) : [];
  return runsOf(now).map((run, entry) =>
    isDeepStrictEqual(run, earlier[entry]) ? entry : earlier.findIndex((other) => isDeepStrictEqual(run, other)),
  );
}

const hashes = new Map<string, { stamp: string; hash: Promise<string> }>();

/** A file is hashed only where its size is the same and its time is not, and then only once. */
export async function isSameFile(file: string, before: Provenance['inputs'][number]): Promise<boolean> {
  try {
    const { size, mtimeMs } = await stat(file);
    if (size !== before.bytes) return false;
    if (mtimeMs === before.modified) return true;
    const stamp = `${size} ${mtimeMs}`;
    if (hashes.get(file)?.stamp !== stamp) hashes.set(file, { stamp, hash: hashFile(file) });
    return (await hashes.get(file)?.hash) === before.hash;
  } catch {
    return false;
  }
}
