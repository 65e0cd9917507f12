import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ProblemError } from '../../src/problem/errors';
import { loadProblem } from '../../src/problem/load';

export const folder = mkdtempSync(join(tmpdir(), 'subgrad problème '));

export function write(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return name;
}

export const textOf = (problem: unknown) => (typeof problem === 'string' ? problem : JSON.stringify(problem, null, 2));

export const load = (problem: unknown) =>
  loadProblem({ text: textOf(problem), folder, file: 'p.subgrad.json' }, { modules: 'run' });

/** The one issue for which a problem is refused, with the text that it underlines. */
export async function refusal(problem: unknown) {
  const error = await load(problem).then(
    () => new Error('It was accepted.'),
    (thrown) => thrown,
  );
  if (!(error instanceof ProblemError) || error.issues.length !== 1) throw error;
  const [issue] = error.issues;
  const { offset, length } = issue.place!;
  return { ...issue, full: error.message, underlined: textOf(problem).slice(offset, offset + length) };
}
