export type KeyPath = (string | number)[];

/** One thing that is wrong with a problem, or worth a warning. */
export interface Issue {
  severity: 'error' | 'warning';
  /** The cause and the cure. */
  message: string;
  /** The setting that is at fault. */
  path: KeyPath;
  /** The fault is in the key itself, not in its value. */
  onKey?: boolean;
  /** The characters at fault within a string, such as a formula. */
  within?: { start: number; end: number };
  /** Where that is in the problem's text. `line` and `column` count from 1. */
  place?: { offset: number; length: number; line: number; column: number };
  /** Where the fault lies in a data file. */
  data?: { file: string; line?: number; column?: number };
  fix?: Fix;
}

export type Fix =
  /** Put this name in place of the key or the string at fault. */
  | { kind: 'rename'; to: string }
  /** Give a setting this value. */
  | { kind: 'set'; title: string; path: KeyPath; value: unknown };

export function formatPath(path: KeyPath): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index > 0 ? `.${key}` : key)).join('');
}

export function formatIssue({ message, path, place }: Issue, file?: string): string {
  const where = [file, place && `${place.line}:${place.column}`].filter(Boolean).join(':');
  return [where, formatPath(path), message].filter(Boolean).join(': ');
}

/** Bad input. */
export class ProblemError extends Error {
  override readonly name = 'ProblemError';

  constructor(
    readonly issues: Issue[],
    readonly file?: string,
  ) {
    super(issues.map((issue) => formatIssue(issue, file)).join('\n'));
  }
}

export function refuse(path: KeyPath, message: string, more: Partial<Issue> = {}): never {
  throw new ProblemError([{ severity: 'error', message, path, ...more }]);
}
