import { fork, type ChildProcess } from 'node:child_process';
import type { SolveEvent } from '../results/events';
import { LiveResult } from '../results/live';
import type { FromChild, Outcome, Request, ToChild } from './protocol';
import { KILL_AFTER_MS, stoppedIn } from './stop';

export interface RequestOptions {
  onEvent?(event: SolveEvent): void;
  signal?: AbortSignal;
}

interface Pending extends RequestOptions {
  live: LiveResult;
  /** Where a module was when it did not heed Stop. */
  stuck?: string;
  resolve(outcome: Outcome): void;
}

/** How long the last output of a dead process is waited for. A module's own children may hold the pipes open. */
const DRAIN_MS = 100;

/** One solver process, seen from its parent. */
export class SolverProcess {
  alive = true;
  private readonly child: ChildProcess;
  private pending?: Pending;
  private killed = false;
  private outOfMemory = false;

  constructor(script: string) {
    // The parent's own flags, such as --inspect, would clash. Inside VS Code, execPath is Electron.
    this.child = fork(script, [], {
      execArgv: [],
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      serialization: 'advanced',
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.setEncoding('utf8').on('data', (text: string) => {
        this.outOfMemory ||= /out of memory|allocation failed/i.test(text);
        this.pending?.onEvent?.({ kind: 'log', text });
      });
    }
    this.child.on('message', (message: FromChild) => this.receive(message));
    this.child.on('error', (error) => this.abandon(`The solver process could not be run: ${error.message}`));
    this.child.on('exit', (code, signal) => {
      this.alive = false;
      setTimeout(() => this.abandon(this.explainExit(code, signal)), DRAIN_MS).unref();
    });
    this.child.on('close', (code, signal) => this.abandon(this.explainExit(code, signal)));
  }

  async request(request: Request, options: RequestOptions): Promise<Outcome> {
    let deadline: NodeJS.Timeout | undefined;
    const stop = (): void => {
      this.send({ kind: 'stop' });
      deadline = setTimeout(() => this.kill(), KILL_AFTER_MS);
    };
    options.signal?.addEventListener('abort', stop);
    const outcome = await new Promise<Outcome>((resolve) => {
      this.pending = { ...options, live: new LiveResult(), resolve };
      this.send({ kind: 'request', request });
    });
    options.signal?.removeEventListener('abort', stop);
    clearTimeout(deadline);
    return outcome;
  }

  kill(): void {
    this.killed ||= this.alive;
    this.alive = false;
    this.child.kill('SIGKILL');
  }

  private send(message: ToChild): void {
    try {
      // A closed channel means that the process has ended, which its exit reports.
      this.child.send(message, () => undefined);
    } catch (error) {
      this.abandon(`The request could not be sent to the solver process: ${(error as Error).message}`);
    }
  }

  private receive(message: FromChild): void {
    const { pending } = this;
    if (message.kind === 'fault') this.abandon(message.message);
    if (!pending) return;
    if (message.kind === 'stuck') pending.stuck = message.place;
    if (message.kind === 'event') {
      pending.live.apply(message.event);
      pending.onEvent?.(message.event);
    }
    // What a module wrote straight to a pipe may have arrived in the same turn of the event loop.
    if (message.kind === 'outcome') setImmediate(() => this.conclude(message));
  }

  private conclude({ outcome, fresh }: Extract<FromChild, { kind: 'outcome' }>): void {
    const { pending } = this;
    this.pending = undefined;
    if (!fresh) this.kill();
    pending?.resolve(outcome ?? { kind: 'solved', result: pending.live.snapshot()! });
  }

  /** Answers with what has been reported so far. */
  private abandon(cause: string): void {
    const { pending } = this;
    const stopped = this.killed || pending?.signal?.aborted;
    this.pending = undefined;
    this.kill();
    if (pending) pending.resolve(stopped ? stoppedOutcome(pending) : crashedOutcome(pending, cause));
  }

  private explainExit(code: number | null, signal: NodeJS.Signals | null): string {
    const cure = 'Close other programs, or use fewer threads or less data.';
    if (this.outOfMemory) return `The solver process ran out of memory. ${cure}`;
    if (signal === 'SIGKILL') {
      return `The solver process was killed (SIGKILL), which the system does when memory runs out. ${cure}`;
    }
    return `The solver process ended unexpectedly (${signal ?? `exit code ${code}`}).`;
  }
}

function stoppedOutcome({ live, stuck }: Pending): Outcome {
  const result = live.close('cancelled', stoppedIn(stuck));
  if (result) return { kind: 'solved', result };
  return stuck ? { kind: 'failed', message: stoppedIn(stuck) } : { kind: 'cancelled' };
}

function crashedOutcome({ live }: Pending, cause: string): Outcome {
  const result = live.close('failed', cause);
  if (!result) return { kind: 'failed', message: cause };
  return { kind: 'solved', result, fault: `${cause} Finished runs and partial traces are kept.` };
}
