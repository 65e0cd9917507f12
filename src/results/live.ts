import type { RunPlan } from '../core/plan';
import type { Provenance, Result, RunResult, Status, Trace } from '../core/result';
import type { SolveEvent } from './events';

type Progress = Extract<SolveEvent, { kind: 'progress' }>;
type Columns = Partial<Record<keyof Trace, (number | null)[]>>;

const UNKNOWN: Provenance = { product: '', created: '', hash: '', inputs: [] };

/** Adds up the events of a solve to a Result. */
export class LiveResult {
  /** The `index` of each plan that has not finished. Its run has the status `cancelled` meanwhile. */
  readonly running = new Set<number>();
  private head?: Omit<Result, 'runs'>;
  private readonly runs = new Map<number, RunResult>();
  /** The last point that each unfinished run has sent, with its value then. */
  private readonly points = new Map<number, RunResult['last']>();

  apply(event: SolveEvent): void {
    if (event.kind === 'started') {
      this.head = { version: 1, problem: event.problem, provenance: event.provenance ?? UNKNOWN };
      for (const collection of [this.running, this.runs, this.points]) collection.clear();
      for (const plan of event.plans) {
        this.runs.set(plan.index, blankRun(plan));
        this.running.add(plan.index);
      }
    }
    if (!this.head) return;
    if (event.kind === 'progress') this.advance(event);
    if (event.kind === 'reference') this.head.reference = event.reference;
    if (event.kind === 'warnings') {
      const { problem } = this.head;
      this.head.problem = {
        ...problem,
        warnings: [...problem.warnings, ...event.warnings.map(({ message }) => message)],
      };
    }
    if (event.kind === 'picture') this.head.picture = event.picture;
    if (event.kind === 'finished') {
      this.runs.set(event.run, event.result);
      this.running.delete(event.run);
      this.points.delete(event.run);
    }
  }

  /** Undefined until the solve has started. Later events leave a snapshot as it is. */
  snapshot(): Result | undefined {
    if (!this.head) return undefined;
    const { version, problem, ...rest } = this.head;
    return { version, problem, runs: [...this.runs.values()], ...rest };
  }

  /** The run of the plan with this `index`, as far as it has got. */
  run(index: number): RunResult {
    return this.runs.get(index)!;
  }

  /** What is left of a run that will never finish. Its objective is that of the last point that it sent. */
  remains(index: number, status: Status, message: string): RunResult {
    const run = this.run(index);
    const point = this.points.get(index) ?? { objective: null, x: [] };
    return { ...run, ...point, last: point, status, message };
  }

  /** Ends every unfinished run with this status, and gives the result. */
  close(status: Status, message: string): Result | undefined {
    for (const run of this.running) this.apply({ kind: 'finished', run, result: this.remains(run, status, message) });
    return this.snapshot();
  }

  private advance({ run: index, trace: added, x, objective: valueOfX }: Progress): void {
    if (!this.running.has(index)) return;
    const run = this.run(index);
    const trace = appendTrace(run.trace, added);
    const objective = valueOfX ?? trace.best.at(-1) ?? null;
    if (x) this.points.set(index, { objective, x });
    this.runs.set(index, {
      ...run,
      trace,
      objective,
      x: x ?? run.x,
      bound: trace.bound?.at(-1) ?? null,
      last: { objective: trace.objective.at(-1) ?? null, x: [] },
      cycles: trace.cycle.at(-1) ?? 0,
      seconds: trace.seconds.at(-1) ?? 0,
    });
  }
}

function blankRun(plan: RunPlan): RunResult {
  return {
    name: plan.name,
    method: plan.method,
    status: 'cancelled',
    objective: null,
    x: [],
    bound: null,
    gap: null,
    last: { objective: null, x: [] },
    cycles: 0,
    seconds: 0,
    threads: 1,
    settings: plan,
    trace: { cycle: [], seconds: [], objective: [], best: [] },
  };
}

/** New points replace those of the same or a later cycle. A column that one side lacks is null there. */
function appendTrace(trace: Trace, added: Trace): Trace {
  if (added.cycle.length === 0) return trace;
  const kept = trace.cycle.findLastIndex((cycle) => cycle < added.cycle[0]) + 1;
  const nulls = (length: number): null[] => new Array<null>(length).fill(null);
  const joined: Columns = {};
  for (const key of Object.keys({ ...trace, ...added }) as (keyof Trace)[]) {
    joined[key] = [...(trace[key]?.slice(0, kept) ?? nulls(kept)), ...(added[key] ?? nulls(added.cycle.length))];
  }
  return joined as Trace;
}
