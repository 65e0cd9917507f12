import type { Worker } from 'node:worker_threads';
import type { RunResult, Status } from '../core/result';
import { Activity } from '../modules/activity';
import { RunAbandoned, type Job, type Lane, type Progress } from './lane';
import { onThreadEnd, spawnThread } from './spawn';
import { END_THREAD_AFTER_MS, StopFlag, stoppedIn } from './stop';
import type { FromLane, LaneData, ToLane } from './thread-protocol';

interface Running {
  /** When a module that is still busy counts as stuck, on the clock of `performance.now`. */
  deadline: number;
  onProgress(progress: Progress): void;
  resolve(result: RunResult): void;
  reject(error: Error): void;
}

const WATCH_MS = 50;
/** A slow module gets this long past `stop.seconds` to return, so that its run can end in good order. */
const OVERTIME_MS = 1000;

/** A worker thread as a lane. It is ended if a module keeps it from heeding Stop or a time limit. */
export class ThreadLane implements Lane {
  lost = false;
  /** True once the thread can take runs; false if it was lost before. */
  readonly ready: Promise<boolean>;
  private settleReady!: (ready: boolean) => void;
  private readonly worker: Worker;
  private readonly activity = new Activity();
  private readonly running = new Map<number, Running>();
  private readonly watchdog = setInterval(() => this.watch(), WATCH_MS);
  private readonly stop: StopFlag;
  private stopSeen = Infinity;
  private nextId = 0;

  constructor(
    script: string,
    data: Omit<LaneData, 'role' | 'activity'>,
    private readonly onLog: (text: string) => void,
  ) {
    this.stop = new StopFlag(data.stop);
    this.ready = new Promise((resolve) => (this.settleReady = resolve));
    this.worker = spawnThread(script, { ...data, role: 'lane', activity: this.activity.cell });
    this.worker.on('message', (message: FromLane) => this.receive(message));
    onThreadEnd(
      this.worker,
      () => this.activity.place(),
      (cause) => this.end('failed', cause),
    );
  }

  run(job: Job, onProgress: (progress: Progress) => void): Promise<RunResult> {
    if (this.lost) return Promise.reject(new RunAbandoned('failed', 'Its thread ended before the run began.'));
    const deadline = performance.now() + 1000 * (job.plan.stop.seconds ?? Infinity) + OVERTIME_MS;
    const id = this.nextId++;
    this.worker.postMessage({ id, job } satisfies ToLane);
    return new Promise<RunResult>((resolve, reject) => {
      this.running.set(id, { deadline, onProgress, resolve, reject });
    }).finally(() => this.running.delete(id));
  }

  keepAlive(keeps: boolean): void {
    for (const handle of [this.worker, this.watchdog]) handle[keeps ? 'ref' : 'unref']();
  }

  /** Ends the thread. Runs that are still on it get this status. */
  end(status: Status = 'cancelled', message = stoppedIn(undefined)): void {
    this.lost = true;
    this.settleReady(false);
    clearInterval(this.watchdog);
    for (const { reject } of this.running.values()) reject(new RunAbandoned(status, message));
    void this.worker.terminate();
  }

  private receive(message: FromLane): void {
    if (message.kind === 'ready') return this.settleReady(true);
    if (message.kind === 'log') return this.onLog(message.text);
    const run = this.running.get(message.id);
    if (message.kind === 'progress') run?.onProgress(message.progress);
    else if (message.kind === 'done') run?.resolve(message.result);
    else run?.reject(new RunAbandoned('failed', message.message));
  }

  private watch(): void {
    const now = performance.now();
    if (this.stop.raised) this.stopSeen = Math.min(this.stopSeen, now);
    const place = this.activity.place();
    if (!place) return;
    if (now > this.stopSeen + END_THREAD_AFTER_MS) this.end('cancelled', stoppedIn(place));
    else if ([...this.running.values()].some(({ deadline }) => now > deadline)) {
      this.end('timeLimit', `Time ran out inside ${place}, which did not return. Look for an endless loop there.`);
    }
  }
}
