import type { Arena } from '../kernels/arena';
import { taskOn, type Task, type Team } from '../kernels/team';

/** Where a team's leader posts a task and its helpers claim parts of it. It can be sent to another thread. */
export interface Board {
  size: number;
  counters: Int32Array;
  args: Float64Array;
  /** The name of the task, as character codes. */
  name: Uint16Array;
}

// The two counters that threads spin on lie in different cache lines.
const [UNCLAIMED, PARTS, ARGS, NAME_LENGTH, FAILED] = [0, 1, 2, 3, 4];
const UNFINISHED = 32;
/** Some tens of microseconds: longer than the gap between two passes of a run, and about the cost of waking. */
const SPINS = 4000;

export function createBoard(size: number): Board {
  return {
    size,
    counters: new Int32Array(new SharedArrayBuffer(4 * 64)),
    args: new Float64Array(new SharedArrayBuffer(8 * 16)),
    name: new Uint16Array(new SharedArrayBuffer(2 * 128)),
  };
}

/** The leader takes parts like any helper, and waits only for parts that were claimed: never for a helper to come. */
export function leadTeam(board: Board, arena: Arena): Team {
  const { counters } = board;
  return {
    size: board.size,
    run(task, parts, ...args) {
      const work = taskOn(arena, task);
      if (parts === 1) return work(0, ...args);
      post(board, task, parts, args);
      for (let part = claim(counters); part >= 0; part = claim(counters)) perform(counters, work, part, args);
      for (let left; (left = Atomics.load(counters, UNFINISHED)) > 0;) awaitChange(counters, UNFINISHED, left);
      if (Atomics.exchange(counters, FAILED, 0)) throw new Error(`The kernel ${task} failed.`);
    },
  };
}

/** Serves until the thread is ended. */
export function helpTeam(board: Board, arena: Arena): never {
  const { counters } = board;
  for (;;) {
    const part = claim(counters);
    if (part < 0) awaitChange(counters, UNCLAIMED, 0);
    else perform(counters, (...args) => postedTask(board, arena)(...args), part, postedArgs(board));
  }
}

function post({ counters, ...board }: Board, name: string, parts: number, args: number[]): void {
  for (let index = 0; index < name.length; index++) board.name[index] = name.charCodeAt(index);
  board.args.set(args);
  counters[NAME_LENGTH] = name.length;
  counters[ARGS] = args.length;
  counters[PARTS] = parts;
  Atomics.store(counters, UNFINISHED, parts);
  Atomics.store(counters, UNCLAIMED, parts);
  Atomics.notify(counters, UNCLAIMED);
}

function postedTask({ name, counters }: Board, arena: Arena): ReturnType<typeof taskOn> {
  return taskOn(arena, String.fromCharCode(...name.subarray(0, counters[NAME_LENGTH])) as Task);
}

function postedArgs({ args, counters }: Board): number[] {
  return Array.from(args.subarray(0, counters[ARGS]));
}

/** The next part, or −1. The task is read only after a claim: until that part is done, the leader posts no other. */
function claim(counters: Int32Array): number {
  for (let left; (left = Atomics.load(counters, UNCLAIMED)) > 0;) {
    if (Atomics.compareExchange(counters, UNCLAIMED, left, left - 1) === left) return counters[PARTS] - left;
  }
  return -1;
}

function perform(counters: Int32Array, work: ReturnType<typeof taskOn>, part: number, args: number[]): void {
  try {
    work(part, ...args);
  } catch {
    Atomics.store(counters, FAILED, 1);
  }
  if (Atomics.sub(counters, UNFINISHED, 1) === 1) Atomics.notify(counters, UNFINISHED);
}

function awaitChange(counters: Int32Array, index: number, value: number): void {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(counters, index) !== value) return;
  Atomics.wait(counters, index, value);
}
