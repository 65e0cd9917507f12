export interface Verdict {
  name: string;
  error?: string;
  milliseconds?: number;
}

/** What the suite in the extension host is told, as JSON in this variable. */
export const ORDER_VARIABLE = 'SUBGRAD_TEST_ORDER';

export interface Order {
  /** The tests whose names hold this are run, but for those that have `passed`. */
  word: string;
  passed: string[];
  /** The suite writes its Report here after each test, since the host may die at any time. */
  reportFile: string;
}

export interface Report {
  verdicts: Verdict[];
  complete: boolean;
}

export function print({ name, error, milliseconds = 0 }: Verdict): void {
  const line = `${name} (${(milliseconds / 1000).toFixed(1)} s)`;
  console.log(error === undefined ? `  ok    ${line}` : `  FAIL  ${line}\n${error.replace(/^/gm, '        ')}`);
}
