/** Only a hang takes this long, even on a loaded machine. */
export const PATIENCE = 60_000;

const pause = (milliseconds: number) => new Promise((resume) => setTimeout(resume, milliseconds));

/** Asks until the answer is truthy. An error counts as no, and the last one is reported if time runs out. */
export async function until<T>(what: string, ask: () => T | PromiseLike<T>, patience = PATIENCE) {
  const deadline = Date.now() + patience;
  for (;;) {
    let cause = '';
    try {
      const answer = await ask();
      if (answer) return answer as Exclude<NonNullable<T>, false>;
    } catch (error) {
      cause = `\n${(error as Error).message}`;
    }
    if (Date.now() > deadline) throw new Error(`Waited in vain for ${what}.${cause}`);
    await pause(50);
  }
}

/** Waits for the assertions in `check` to hold. */
export const eventually = (check: () => unknown) =>
  until('these assertions', async () => {
    await check();
    return true;
  });
