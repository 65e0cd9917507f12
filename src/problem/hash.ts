import { createHash, type Hash } from 'node:crypto';
import type { Provenance } from '../core/result';
import type { ProblemSpec } from './schema';

/** Neither the order of keys nor the kind of array changes what is fed. */
function feed(hash: Hash, value: unknown, ancestors: unknown[]): void {
  if (typeof value !== 'object' || value === null) return void hash.update(`${typeof value}:${String(value)};`);
  if (ancestors.includes(value)) return;
  if (ArrayBuffer.isView(value) || (Array.isArray(value) && value.every((entry) => typeof entry === 'number'))) {
    const numbers = value instanceof Float64Array ? value : Float64Array.from(value as ArrayLike<number>, Number);
    hash.update(`${numbers.length}[`);
    // One update takes at most 2 GB.
    for (let start = 0; start < numbers.length; start += 2 ** 26) hash.update(numbers.subarray(start, start + 2 ** 26));
    return;
  }
  hash.update('{');
  for (const [key, entry] of Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) {
    if (entry !== undefined) feed(hash.update(`${key}=`), entry, [...ancestors, value]);
  }
  hash.update('}');
}

/** Of what defines the problem, and not of how it is solved. Stored results hold it, so it must never change. */
export function hashProblem(spec: ProblemSpec, inputs: Provenance['inputs']): string {
  const { objective, constraint, variables, start } = spec;
  const hash = createHash('sha256');
  feed(hash, { objective, constraint, variables, start, data: inputs.map((input) => input.hash) }, []);
  return hash.digest('hex');
}

/** Of a problem after some changes to its terms. It takes no pass over the data. */
export function hashRevision(original: string, changes: unknown): string {
  const hash = createHash('sha256');
  feed(hash, { original, changes }, []);
  return hash.digest('hex');
}
