// The main thread of the solver process. It never loads or solves, so it is always free to hear Stop, and to notice
// that its parent has gone.
import path from 'node:path';
import { Activity } from '../modules/activity';
import type { FromChild, ToChild } from './protocol';
import { onThreadEnd, spawnThread } from './spawn';
import { END_THREAD_AFTER_MS, KILL_AFTER_MS, StopFlag } from './stop';

const stop = new StopFlag();
const activity = new Activity();
const lead = spawnThread(path.join(__dirname, 'thread.js'), { role: 'lead', stop: stop.cell, activity: activity.cell });

function send(message: FromChild): void {
  process.send?.(message, undefined, undefined, () => undefined);
}

/** `process.exit` would wait for a thread that a module holds in a system call. */
function die(): void {
  process.kill(process.pid, 'SIGKILL');
}

function reportIfStuck(): void {
  const place = activity.place();
  if (place && stop.raised) send({ kind: 'stuck', place });
}

function receive(message: ToChild): void {
  if (message.kind === 'request') stop.lower();
  else {
    stop.raise();
    setTimeout(reportIfStuck, END_THREAD_AFTER_MS);
  }
  lead.postMessage(message);
}

lead.on('message', send);
onThreadEnd(
  lead,
  () => activity.place(),
  (message) => send({ kind: 'fault', message }),
);
process.on('message', receive);
process.on('disconnect', die);
if (!process.connected) die();
// Ctrl-C and a batch system's signal reach this process as well as its parent, which still wants the result.
process.on('SIGINT', () => undefined);
process.on('SIGTERM', () => {
  receive({ kind: 'stop' });
  setTimeout(die, KILL_AFTER_MS);
});
