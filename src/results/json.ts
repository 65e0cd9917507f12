import type { Result } from '../core/result';

/** A result as one line of JSON, a run at a time: a large sweep is longer than a string can be. */
export function* resultJson({ version, problem, runs, ...rest }: Result): Generator<string> {
  yield `${JSON.stringify({ version, problem }).slice(0, -1)},"runs":[`;
  for (const [place, run] of runs.entries()) yield `${place > 0 ? ',' : ''}${JSON.stringify(run)}`;
  yield `],${JSON.stringify(rest).slice(1)}\n`;
}
