export interface Verdict {
  name: string;
  error?: string;
  /** Why it was not run. */
  skipped?: string;
  milliseconds?: number;
}

/** What the suite in the extension host is told, as JSON in this variable. */
export const ORDER_VARIABLE = 'SUBGRAD_TEST_ORDER';

export interface Order {
  /** The tests whose names hold this are run. */
  word: string;
  /** The suite writes its Report here after each test, since the host may die at any time. */
  reportFile: string;
}

export interface Report {
  verdicts: Verdict[];
  complete: boolean;
}

/** For a test that this system cannot run. CI is there to run them all, so it skips none. */
export function cannotRun(name: string, reason: string, env = process.env): Verdict {
  return env.CI ? { name, error: `${reason} In CI that is a failure.` } : { name, skipped: reason };
}

export function print({ name, error, skipped, milliseconds = 0 }: Verdict): void {
  if (skipped !== undefined) return console.log(`  skip  ${name}. ${skipped}`);
  const line = `${name} (${(milliseconds / 1000).toFixed(1)} s)`;
  console.log(error === undefined ? `  ok    ${line}` : `  FAIL  ${line}\n${error.replace(/^/gm, '        ')}`);
}

export function conclude(verdicts: Verdict[]): { line: string; exitCode: number } {
  const count = (key: 'error' | 'skipped') => verdicts.filter((verdict) => verdict[key] !== undefined).length;
  const [failed, skipped] = [count('error'), count('skipped')];
  return {
    line: `${verdicts.length - failed - skipped} passed, ${failed} failed, ${skipped} skipped`,
    exitCode: failed > 0 || verdicts.length === 0 ? 1 : 0,
  };
}
