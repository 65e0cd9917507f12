import { isDeepStrictEqual } from 'node:util';
import type { Changes } from '../core/changes';
import type { RunPlan } from '../core/plan';
import { drawPicture } from '../core/report/picture';
import type { Result, RunResult } from '../core/result';
import type { LoadedProblem } from '../problem/loaded';
import { bestRun } from '../results/analysis/groups';
import type { SolveEvent } from '../results/events';
import { LiveResult } from '../results/live';
import { bestReference, type Reference } from '../results/reference';
import type { Agenda, AgendaOptions } from './agenda';
import { RunAbandoned, type Job } from './lane';
import { Pool } from './pool';

const UNLISTED = -1;

/** The runs of one solve, and the events that they add up to. */
export class Solve {
  private readonly live = new LiveResult();
  private readonly listed = new Map<number, Promise<RunResult>>();
  private readonly candidates = new Map<number | string, Reference | undefined>();
  private reference?: Reference;
  private proof?: Promise<number | undefined>;
  private abandoned = false;
  private failure?: { error: unknown };

  constructor(
    private readonly loaded: LoadedProblem,
    private readonly changes: Changes,
    private readonly agenda: Agenda,
    private readonly pool: Pool,
    private readonly options: AgendaOptions & { onEvent?(event: SolveEvent): void },
  ) {
    pool.onLog = (text) => this.emit({ kind: 'log', text });
  }

  async run(): Promise<Result> {
    try {
      this.begin();
      for (const job of inOrderOfStart(this.agenda.jobs)) this.listed.set(job.plan.index, this.runListed(job));
      await Promise.all(this.listed.values());
    } catch (error) {
      this.fail(error);
    }
    // Runs that are still under way after a failure must not outlast the solve.
    if (this.failure) this.pool.close();
    if (!this.failure) this.review();
    if (!this.failure) this.addPicture();
    if (this.failure) throw this.failure.error;
    return this.live.snapshot()!;
  }

  private begin(): void {
    const { summary, warnings } = this.loaded;
    const { plans, jobs, kept, provenance } = this.agenda;
    this.emit({ kind: 'started', problem: summary, plans, warnings, provenance });
    if (summary.optimum?.value !== undefined) this.propose('file', { kind: 'optimum', value: summary.optimum.value });
    const earlier = this.options.resume?.result.reference;
    if (earlier?.kind === 'bound') this.propose('earlier', earlier);
    for (const run of kept) {
      this.listed.set(run.settings.index, Promise.resolve(run));
      this.emit({ kind: 'finished', run: run.settings.index, result: run });
    }
    for (const { plan, resume } of jobs) {
      if (!resume) continue;
      const { trace, x, objective } = resume;
      this.emit({ kind: 'progress', run: plan.index, trace, fraction: 0, x, objective });
    }
  }

  private async runListed(job: Job): Promise<RunResult> {
    const run = job.plan.index;
    const provenOptimum = this.needsProof(job.plan) ? await (this.proof ??= this.prove(job.plan)) : undefined;
    let result: RunResult;
    try {
      result = await this.pool.run({ ...job, changes: this.changes, provenOptimum }, (progress) => {
        this.emit({ kind: 'progress', run, ...progress });
        this.noteBound(run, progress.trace.bound?.at(-1));
      });
    } catch (error) {
      if (!(error instanceof RunAbandoned)) throw error;
      this.abandoned = true;
      const remains = this.live.remains(run, error.status, error.message);
      const unmoved = job.resume && remains.cycles <= job.resume.cycles;
      result = unmoved ? { ...job.resume!, status: error.status, message: error.message } : remains;
    }
    this.emit({ kind: 'finished', run, result });
    this.noteBound(run, result.bound, result.gapFloor);
    return result;
  }

  private needsProof({ step }: RunPlan): boolean {
    return step?.rule === 'polyak' && this.loaded.problem.optimum.value === undefined;
  }

  /**
   * The optimum of the minimisation, as the file's first `auto` proves it, or else an `auto` with defaults. A shard
   * that lacks that run makes it unlisted, so that all shards work with the same number.
   */
  private async prove(asking: RunPlan): Promise<number | undefined> {
    const own = [...this.agenda.plans, ...this.loaded.runs].filter(({ method }) => method === 'auto');
    const first = own.reduce<RunPlan | undefined>((a, b) => (a && a.index <= b.index ? a : b), undefined);
    const listed = first && this.agenda.plans.includes(first) ? this.listed.get(first.index) : undefined;
    let run = await (listed ?? (first && this.runUnlisted(first)));
    if (!run || run.status === 'cycleLimit' || run.status === 'reached') {
      const plain = { index: UNLISTED, name: 'auto', group: 'auto', entry: -1, order: 'cyclic', seed: 1 } as const;
      run = await this.runUnlisted({ ...plain, method: 'auto', stop: { seconds: asking.stop.seconds } });
    }
    if (run?.status !== 'optimal' || run.bound === null) return undefined;
    return this.loaded.problem.sense === 'max' ? -run.bound : run.bound;
  }

  private async runUnlisted(plan: RunPlan): Promise<RunResult | undefined> {
    try {
      const run = await this.pool.run({ plan: { ...plan, index: UNLISTED }, changes: this.changes }, ({ trace }) =>
        this.noteBound(UNLISTED, trace.bound?.at(-1)),
      );
      this.noteBound(UNLISTED, run.bound, run.gapFloor);
      return run;
    } catch (error) {
      if (error instanceof RunAbandoned) return undefined;
      throw error;
    }
  }

  /** A run's word on its bound replaces its last: it withdraws one that has turned out to be false. */
  private noteBound(run: number, value: number | null | undefined, gapFloor?: number): void {
    if (value === undefined || (value === null && !this.candidates.has(run))) return;
    this.propose(run, value === null ? undefined : { kind: 'bound', value, ...(gapFloor ? { gapFloor } : {}) });
  }

  private propose(source: number | 'file' | 'earlier', candidate: Reference | undefined): void {
    const replaced = this.candidates.get(source);
    this.candidates.set(source, candidate);
    const rivals = replaced === this.reference ? [...this.candidates.values()] : [this.reference, candidate];
    const reference = bestReference(rivals, this.loaded.problem.sense);
    if (!isDeepStrictEqual(reference, this.reference)) this.emit({ kind: 'reference', reference });
    this.reference = reference;
  }

  /** A point that a run was stopped at says nothing of the solution. */
  private review(): void {
    const best = bestRun(this.live.snapshot()!);
    const warnings = best && best.status !== 'cancelled' ? this.loaded.review(best.x) : [];
    if (warnings.length > 0) this.emit({ kind: 'warnings', warnings });
  }

  /** A picture evaluates the objective on this thread, where a module that hangs could not be ended. */
  private addPicture(): void {
    if (this.abandoned && this.pool.guarded) return;
    const { problem, arena } = this.loaded;
    const picture = drawPicture(problem, arena, this.live.snapshot()!.runs);
    if (picture) this.emit({ kind: 'picture', picture });
  }

  private emit(event: SolveEvent): void {
    this.live.apply(event);
    try {
      if (!this.failure) this.options.onEvent?.(event);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Such as a listener that throws. The runs are stopped, and then the solve rejects. */
  private fail(error: unknown): void {
    this.failure ??= { error };
    this.pool.stop.raise();
  }
}

/** First `auto`, whose bound gives the others an error curve. Then the methods in turn, so that all are drawn early. */
function inOrderOfStart(jobs: Job[]): Job[] {
  const seen = new Map<string, number>();
  const turns = jobs.map((job) => {
    const { method } = job.plan;
    const turn = seen.get(method) ?? 0;
    seen.set(method, turn + 1);
    return { job, turn: method === 'auto' ? -1 : turn };
  });
  return turns.sort((a, b) => a.turn - b.turn).map(({ job }) => job);
}
