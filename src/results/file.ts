import { constants } from 'node:buffer';
import fs from 'node:fs/promises';
import type { Result } from '../core/result';
import { decodeText } from '../data/encoding';
import { formatPath, type KeyPath } from '../problem/errors';
import { writeAtomically } from './atomic';
import { causeOf, ResultFileError } from './errors';
import { resultJson } from './json';
import { resultSchema } from './schema';
import { withTrueGaps } from './true-gaps';

export { ResultFileError };

export const RESULT_SUFFIX = '.subgrad-result.json';
const VERSION = 1;

/** An earlier file of that name is replaced whole, or not at all. */
export function writeResult(file: string, result: Result): Promise<void> {
  return writeAtomically(file, resultJson(result));
}

/** Says so if a result file is too large to read back. It is still worth keeping, as other programs can read it. */
export async function sizeWarning(file: string): Promise<string | undefined> {
  const facts = await fs.stat(file).catch(() => undefined);
  if (!facts || facts.size <= constants.MAX_STRING_LENGTH) return undefined;
  const limit = `${file} is over 512 MB, so Subgrad cannot open, continue, merge or export it.`;
  return `${limit} Solve fewer runs at a time, or keep the shards of a sweep apart.`;
}

export async function readResult(file: string): Promise<Result> {
  const tooLarge = await sizeWarning(file);
  if (tooLarge) throw new ResultFileError(tooLarge);
  const bytes = await fs.readFile(file).catch((error: unknown) => {
    throw new ResultFileError(`Cannot read ${file}: ${causeOf(error)}.`);
  });
  // PowerShell's `>` writes UTF-16.
  return parseResult(decodeText(bytes), file);
}

/** `file` is for the messages. */
export function parseResult(text: string, file: string): Result {
  const refuse = (cause: string): never => {
    throw new ResultFileError(`${file} ${cause}`);
  };
  const value = parseJson(text);
  if (!value?.provenance && /"objective"\s*:\s*\[/.test(text) && !text.includes('"variableNames"')) {
    refuse('is a problem file, not a result. Solve it first, and save the result.');
  }
  if (value === undefined) refuse('is cut short or damaged: it is not complete JSON. Solve the problem again.');
  if (typeof value?.version !== 'number') refuse('is not a Subgrad result: it has no "version".');
  if (Number(value?.version) > VERSION) {
    refuse(`is a result of version ${value?.version}, newer than this Subgrad reads (${VERSION}). Update Subgrad.`);
  }
  const issue = resultSchema.safeParse(value).error?.issues[0];
  if (issue) refuse(`is damaged at ${formatPath(issue.path as KeyPath)}: ${issue.message}. Solve the problem again.`);
  return withTrueGaps(value as Result);
}

function parseJson(text: string): { version?: unknown; provenance?: unknown } | null | undefined {
  try {
    return JSON.parse(text.trimStart());
  } catch {
    return undefined;
  }
}
