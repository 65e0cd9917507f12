import path from 'node:path';
import { formatIssue } from '../problem/errors';
import type { SolveEvent } from '../results/events';
import { SolverClient } from '../runner/client';
import type { Outcome, Request } from '../runner/protocol';
import { BAD_INPUT, CommandError, FAILURE } from './errors';
import { ProgressBar } from './progress';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'];

/**
 * Has a solver process answer one request, and throws any outcome but the one that is `wanted`. `file` is the problem
 * file as the user named it.
 */
export async function ask<Kind extends Outcome['kind']>(
  request: Request,
  wanted: Kind,
  file?: string,
): Promise<Extract<Outcome, { kind: Kind }>> {
  const client = new SolverClient(path.join(__dirname, 'child.js'));
  const bar = new ProgressBar(process.stderr);
  const onEvent = (event: SolveEvent): void => {
    if (event.kind === 'log') bar.print(event.text);
    if (event.kind === 'started' || event.kind === 'warnings') {
      for (const warning of event.warnings) bar.print(`Warning: ${formatIssue(warning, file)}\n`);
    }
    bar.follow(event);
  };
  const outcome = await client.request(request, { onEvent, signal: stopSignal() });
  bar.clear();
  if (outcome.kind === wanted) return outcome as Extract<Outcome, { kind: Kind }>;
  if (outcome.kind === 'refused') {
    throw new CommandError(BAD_INPUT, outcome.issues.map((issue) => formatIssue(issue, file)).join('\n'));
  }
  throw new CommandError(FAILURE, outcome.kind === 'failed' ? outcome.message : 'Stopped, with nothing yet to report.');
}

/** Aborted by Ctrl-C. One that follows at once is the same one, passed on by npm or a shell; a later one quits. */
function stopSignal(): AbortSignal {
  const controller = new AbortController();
  const stop = (): void => {
    controller.abort();
    setTimeout(() => STOP_SIGNALS.forEach((name) => process.off(name, stop)), 2000).unref();
  };
  for (const name of STOP_SIGNALS) process.on(name, stop);
  return controller.signal;
}
