/** More than this in a second is nobody's reading matter, and would bury Stop in a queue of messages. */
const WRITES_PER_SECOND = 5000;

/**
 * Sends on whatever this worker thread prints. Its own streams will not do: they wait for the thread's event loop,
 * so they would lose the lines before an endless loop.
 */
export function captureOutput(send: (text: string) => void): void {
  let since = 0;
  let writes = 0;
  const write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    const now = performance.now();
    if (now - since > 1000) [since, writes] = [now, 0];
    if (++writes <= WRITES_PER_SECOND) send(typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString());
    if (writes === WRITES_PER_SECOND + 1) send(`(Output beyond ${WRITES_PER_SECOND} lines a second is left out.)\n`);
    const done = rest.at(-1);
    if (typeof done === 'function') done();
    return true;
  };
  process.stdout.write = write;
  process.stderr.write = write;
}
