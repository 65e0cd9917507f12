import { mkdtemp, realpath } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { Result } from '../core/result';
import { resolveWritten } from '../data/paths';
import { checkWritable } from '../results/atomic';
import { resultJson } from '../results/json';
import { BAD_INPUT, CommandError, FAILURE } from './errors';
import { describeResult } from './report';

export interface Delivery {
  json?: boolean;
  out?: string;
}

/** Refuses, before any work is done, an `--out` that cannot be written or that would replace one of `inputs`. */
export async function checkOut(out: string | undefined, inputs: string[]): Promise<void> {
  if (out === undefined) return;
  if (out === '') throw new CommandError(BAD_INPUT, '--out is empty. Give it the name of a file.');
  await refuseToReplace(out, inputs);
  await checkWritable(out);
}

async function refuseToReplace(out: string, inputs: string[]): Promise<void> {
  const [target, ...sources] = await Promise.all([out, ...inputs].map((file) => realpath(file).catch(() => file)));
  if (sources.includes(target)) throw new CommandError(BAD_INPUT, `--out would replace ${out}. Name another file.`);
}

/** The problem file behind a result, and its data and modules. */
export function sourcesOf({ provenance: { file, inputs } }: Result): string[] {
  if (!file) return [];
  return [file, ...inputs.map((input) => resolveWritten(path.dirname(file), input.path))];
}

/** Saves a result where asked, and prints it even if that fails. */
export async function deliver(result: Result, { json, out }: Delivery): Promise<void> {
  try {
    if (out) await save(result, out);
  } finally {
    for (const text of json ? resultJson(result) : [`${describeResult(result)}\n`]) process.stdout.write(text);
  }
}

/**
 * The disk may have filled during a long solve, or `out` may have turned out to be one of the problem's data files. The
 * temporary folder is then the next best place.
 */
async function save(result: Result, out: string): Promise<void> {
  const { sizeWarning, writeResult } = await import('../results/file');
  try {
    await refuseToReplace(out, sourcesOf(result));
    await writeResult(out, result);
  } catch (error) {
    const rescued = await mkdtemp(path.join(tmpdir(), 'subgrad-'))
      .then((folder) => path.join(folder, path.basename(out)))
      .then((file) => writeResult(file, result).then(() => ` The result was saved as ${file} instead.`))
      .catch(() => '');
    throw new CommandError(
      error instanceof CommandError ? error.exitCode : FAILURE,
      (error as Error).message + rescued,
    );
  }
  const warning = await sizeWarning(out);
  if (warning) console.error(`Warning: ${warning}`);
}
