import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { callsUsersCode } from '../core/kinds';
import { countComponents, countEntries, type Problem } from '../core/problem';
import type { RunResult } from '../core/result';
import type { Arena } from '../kernels/arena';
import { localLane, RunAbandoned, type Job, type Lane, type Progress } from './lane';
import { makePortable, type PortableProblem } from './portable';
import { spawnThread } from './spawn';
import type { StopFlag } from './stop';
import { createBoard, type Board } from './team';
import { ThreadLane } from './thread-lane';

export interface PoolOptions {
  /** The runs that there are to make. */
  jobs: Job[];
  threads?: number;
  threadScript?: string;
  stop: StopFlag;
}

/** From this many matrix entries on, sharing full passes gains more than starting a thread costs. */
const TEAM_ENTRIES = 2_000_000;
/** From this many on, the runs will outlast the start of a thread. */
const LASTING_ENTRIES = 200_000;
/** From this many on, cycles are long enough to hold up the calling thread's other work. */
const LARGE_ENTRIES = 2_000_000;
/** So may they be from this many components times variables on, when each sub-step projects. */
const LARGE_CYCLE = 50_000_000;
/** A small solve that ends sooner starts no thread. */
const RECRUIT_AFTER_MS = 20;
/** Up to this many runs are all under way together, taking turns if threads are few, so that all are drawn live. */
const SIMULTANEOUS_RUNS = 3;

const isTimed = (jobs: Job[]): boolean => jobs.some(({ plan }) => plan.stop.seconds !== undefined);

/** The threads of a solve, and of later ones that they suit. Runs get a lane in the order in which they ask. */
export class Pool {
  readonly stop: StopFlag;
  onLog: (text: string) => void = () => undefined;
  private readonly free: Lane[] = [];
  private readonly waiting: ((lane: Lane) => void)[] = [];
  private readonly threadLanes: ThreadLane[] = [];
  private readonly helpers: Worker[] = [];
  private readonly portable?: PortableProblem;
  /** A module may never return, so it runs only on threads that can be ended. */
  readonly guarded: boolean;
  private readonly lanes: number;
  /** The same for every run, so that their times compare. */
  private readonly teamSize: number;
  /** The calling thread's lane, if it has one. */
  private readonly here?: Lane;
  private recruiting?: NodeJS.Timeout;
  /** The lane of the first run, which is `auto` and so the likeliest to end soon. */
  private first?: Lane;
  private begun = 0;
  private closed = false;

  constructor(
    private readonly problem: Problem,
    private readonly arena: Arena,
    private readonly options: PoolOptions,
  ) {
    this.stop = options.stop;
    const cores = availableParallelism();
    const threads = options.threadScript ? (options.threads ?? cores) : 1;
    const entries = countEntries(problem);
    this.portable = options.threadScript ? makePortable(problem) : undefined;
    this.guarded = callsUsersCode(problem);
    this.lanes = this.portable ? Math.max(1, Math.min(threads, options.jobs.length)) : 1;
    const useful = Math.min(Math.floor(threads / this.lanes), 1 + Math.floor(entries / TEAM_ENTRIES));
    this.teamSize = Math.max(1, useful);
    if (options.jobs.length === 0) return;
    const large = entries >= LARGE_ENTRIES || countComponents(problem) * problem.variables >= LARGE_CYCLE;
    if (this.portable && (this.guarded || large)) void this.recruit(this.lanes);
    else {
      this.here = localLane(problem, arena, options.stop, this.startTeam());
      this.release(this.here);
      const wanted = (): number => Math.min(this.lanes - 1, options.jobs.length - this.begun);
      this.recruiting = setTimeout(
        () => void this.recruit(wanted()),
        entries >= LASTING_ENTRIES ? 0 : RECRUIT_AFTER_MS,
      );
    }
  }

  async run(job: Job, onProgress: (progress: Progress) => void): Promise<RunResult> {
    const lane = await (this.free.shift() ?? new Promise<Lane>((resolve) => this.waiting.push(resolve)));
    this.first ??= lane;
    try {
      if (this.options.stop.raised) throw new RunAbandoned('cancelled', 'Stopped before it began.');
      if (job.plan.index >= 0) this.begun++;
      return await lane.run(job, onProgress);
    } finally {
      // Later, so that this run's result is sent on before the next one takes up the thread.
      setImmediate(() => (this.needsReplacing(lane) ? void this.addLane() : this.release(lane)));
    }
  }

  /** Whether these are the threads that those runs would get, all started and none stopped or lost. */
  suits(jobs: Job[]): boolean {
    const own = this.options.jobs;
    const isWhole = this.threadLanes.length + Number(this.here !== undefined) >= this.lanes;
    const isSound = !this.closed && !this.stop.raised && !this.threadLanes.some(({ lost }) => lost);
    return isWhole && isSound && jobs.length === own.length && isTimed(jobs) === isTimed(own);
  }

  /** Threads that wait for another solve must not keep a program from ending. */
  keepAlive(keeps: boolean): void {
    for (const lane of this.threadLanes) lane.keepAlive(keeps);
    for (const helper of this.helpers) helper[keeps ? 'ref' : 'unref']();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.recruiting);
    for (const lane of this.threadLanes) lane.end();
    for (const helper of this.helpers) void helper.terminate();
  }

  private async recruit(wanted: number): Promise<void> {
    const runs = this.options.jobs.length;
    const added = await Promise.all(Array.from({ length: wanted }, () => this.addLane()));
    if (this.takesTurns()) for (let slot = this.lanes; slot < runs; slot++) this.release(this.first ?? added[0]);
  }

  /** While the calling thread computes, the others wait for their next run. So in a long sweep it steps back. */
  private needsReplacing(lane: Lane): boolean {
    if (this.options.stop.raised) return false;
    return lane.lost || (lane === this.here && this.threadLanes.length > 0 && this.waiting.length > 2 * this.lanes);
  }

  /** A thread that is ended takes all its runs along, so a module's share one only where no time limit may end it. */
  private takesTurns(): boolean {
    const { jobs } = this.options;
    return jobs.length <= SIMULTANEOUS_RUNS && !(this.guarded && this.portable && (isTimed(jobs) || this.lanes === 1));
  }

  /** Where no thread can be started, as in a bundle that lacks the script, this one does the work. */
  private async addLane(): Promise<Lane> {
    const thread = this.closed ? undefined : this.startThreadLane();
    const lane = thread && (await thread.ready) ? thread : localLane(this.problem, this.arena, this.options.stop);
    this.release(lane);
    return lane;
  }

  private startThreadLane(): ThreadLane {
    const { threadScript, stop } = this.options;
    const data = { memory: this.arena.memory, problem: this.portable!, board: this.startTeam(), stop: stop.cell };
    const lane = new ThreadLane(threadScript!, data, (text) => this.onLog(text));
    this.threadLanes.push(lane);
    return lane;
  }

  private startTeam(): Board | undefined {
    if (this.teamSize === 1) return undefined;
    const board = createBoard(this.teamSize);
    for (let member = 1; member < this.teamSize; member++) {
      const helper = spawnThread(this.options.threadScript!, { role: 'helper', memory: this.arena.memory, board });
      // The leader takes the parts that an absent helper would have.
      this.helpers.push(helper.on('error', () => undefined));
    }
    return board;
  }

  private release(lane: Lane): void {
    const next = this.waiting.shift();
    if (next) next(lane);
    else this.free.push(lane);
  }
}
