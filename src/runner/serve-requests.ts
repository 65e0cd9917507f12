import type { MessagePort } from 'node:worker_threads';
import type { SolveEvent } from '../results/events';
import { answer } from './answer';
import { captureOutput } from './output';
import type { FromChild, Request, ToChild } from './protocol';
import { StopFlag } from './stop';
import type { LeadData } from './thread-protocol';

/** A process that has grown past this is not kept waiting for the next request. */
const IDLE_BYTES = 300 * 2 ** 20;

/** The lead thread: it loads each problem, and directs its solve. */
export function serveRequests(port: MessagePort, data: LeadData): void {
  const send = (message: FromChild): void => port.postMessage(message);
  const onEvent = (event: SolveEvent): void => send({ kind: 'event', event });
  const stop = new StopFlag(data.stop);
  let controller = new AbortController();
  captureOutput((text) => onEvent({ kind: 'log', text }));
  port.on('message', async (message: ToChild) => {
    if (message.kind === 'stop') return controller.abort();
    controller = new AbortController();
    const { request } = message;
    const outcome = await answer(request, { onEvent, stop, signal: controller.signal, threadScript: __filename });
    const fresh = !mayRunModules(request) && process.memoryUsage.rss() < IDLE_BYTES;
    send({ kind: 'outcome', outcome: outcome.kind === 'solved' ? undefined : outcome, fresh });
  });
}

/** Node keeps a module for the life of a thread, so the next request would not see the user's edits. */
function mayRunModules(request: Request): boolean {
  return request.kind === 'solve' || (request.kind === 'check' && request.mode === 'trusted');
}
