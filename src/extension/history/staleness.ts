// Whether a result still belongs to its problem and its data.
import { stat } from 'node:fs/promises';
import { parse } from 'jsonc-parser';
import type { Provenance } from '../../core/result';
import { hashFile, startHash } from '../../data/hash';

/** Digests of a problem and of each of its runs. Comments, layout and the order of keys make no difference to them. */
interface Outline {
  problem: string;
  runs: string[];
}

/** Lenses ask after every edit about every result of the file, and a text may hold a large inline data set. */
const outlines = new Map<string, Outline>();
const OUTLINES_KEPT = 32;

function digest(value: unknown): string {
  const sorted = (_key: string, part: unknown): unknown =>
    part && typeof part === 'object' && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  return startHash().update(JSON.stringify(value, sorted)).digest('hex');
}

function outlineOf(text: string): Outline {
  let outline = outlines.get(text);
  if (!outline) {
    const { runs, stop, ...rest } = parse(text, [], { allowTrailingComma: true }) ?? {};
    const problem = digest({ ...rest, version: 0, $schema: 0 });
    outline = { problem, runs: Array.isArray(runs) ? runs.map((run) => digest([problem, run, stop])) : [] };
  }
  // The text that was asked about longest ago stands first.
  outlines.delete(text);
  outlines.set(text, outline);
  if (outlines.size > OUTLINES_KEPT) outlines.delete(outlines.keys().next().value!);
  return outline;
}

/** The choice of runs, and when they stop, leave the problem as it is. */
export const isSameProblem = (before: string, now: string): boolean =>
  before === now || outlineOf(before).problem === outlineOf(now).problem;

/** For each entry of `runs` now, the entry that was the same run of the same problem before, or −1. */
export function matchRuns(before: string, now: string): number[] {
  const earlier = outlineOf(before).runs;
  return outlineOf(now).runs.map((run, entry) => (earlier[entry] === run ? entry : earlier.indexOf(run)));
}

const hashes = new Map<string, { stamp: string; hash: Promise<string> }>();

/** A file is hashed only where its size is the same and its time is not, and then only once. */
export async function isSameFile(file: string, before: Provenance['inputs'][number]): Promise<boolean> {
  try {
    const facts = await stat(file);
    const { size, mtimeMs } = facts;
    if (!facts.isFile() || size !== before.bytes) return false;
    if (mtimeMs === before.modified) return true;
    const stamp = `${size} ${mtimeMs}`;
    if (hashes.get(file)?.stamp !== stamp) hashes.set(file, { stamp, hash: hashFile(file) });
    return (await hashes.get(file)?.hash) === before.hash;
  } catch {
    return false;
  }
}
