import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A fault in the user's code, or in what it returned. */
export class ModuleError extends Error {}

/** A value in a message. */
export function describeValue(value: unknown): string {
  if (value instanceof Promise) return 'a promise (it cannot be async)';
  if (value === undefined) return 'nothing';
  if (typeof value === 'string') return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return 'length' in value ? `a list of ${String(value.length)}` : 'an object';
}

/** What was thrown, and the line of the module's file that it came through. */
export function describeThrown(error: unknown, file: string | undefined): string {
  if (!(error instanceof Error)) return describeValue(error);
  // The stack names an ES module by its address, and Nodes differ in which characters they escape there.
  const names = file ? [basename(file), basename(pathToFileURL(file).pathname)] : [];
  const frame = error.stack?.split('\n').find((line) => names.some((name) => line.includes(name)));
  const line = /:(\d+)(?::\d+)?\)?$/.exec(frame ?? '')?.[1];
  return `${error.name}: ${error.message}${line ? ` (line ${line})` : ''}`;
}

/** The first few entries. */
export function describePoint(x: ArrayLike<number>): string {
  const shown = Array.from({ length: Math.min(x.length, 8) }, (_, j) => Number(x[j].toPrecision(10)));
  return `[${shown.join(', ')}${x.length > shown.length ? ', …' : ''}]`;
}
