import { isDual } from '../kinds';
import type { Iterate, Prior } from '../method';
import type { RunPlan, StopLimits } from '../plan';
import type { Problem } from '../problem';
import type { RunResult } from '../result';
import { isDynamic } from '../steps/rules';
import { emptySample, TraceRecorder, type OptionalColumn } from '../trace';
import { distance, finiteOrNull, toPlain } from '../vectors';
import { PathRecorder } from './path';

type Findings = Omit<RunResult, 'name' | 'method' | 'status' | 'message' | 'seconds' | 'threads'>;

/** By how much rounding may lift a bound above the best value, relative to that value. */
const CROSSING = 1e-9;

/** A point that outlives the method's next step. Its value is +∞ until there is one. */
class Kept {
  readonly x: Float64Array;
  value = Infinity;

  constructor(start: ArrayLike<number>) {
    this.x = Float64Array.from(start);
  }

  set(x: ArrayLike<number>, value: number): void {
    this.x.set(x);
    this.value = value;
  }
}

/** What a run has found so far, in the sign of the minimisation until it is reported. */
export class Tally {
  /** Of the point that was observed last. `error` and `distance` are NaN without a known optimum. */
  cycle = -1;
  error = NaN;
  distance = NaN;
  readonly best: Kept;
  readonly trace: TraceRecorder;

  private readonly last: Kept;
  private bound = -Infinity;
  private roundingError = 0;
  private readonly sign: number;
  private readonly optimum: number;
  private readonly path: PathRecorder | undefined;
  private readonly sample = emptySample();
  /** A continued method first yields the point at which it had stopped. */
  private repeatsCycle = false;

  constructor(
    private readonly problem: Problem,
    readonly plan: RunPlan & { stop: StopLimits },
    private readonly prior: Prior,
  ) {
    this.sign = problem.sense === 'max' ? -1 : 1;
    this.optimum = problem.optimum.value ?? prior.provenOptimum ?? NaN;
    this.best = new Kept(problem.start);
    this.last = new Kept(problem.start);
    this.trace = new TraceRecorder(columnsOf(problem, plan), this.sign, prior.resume?.trace);
    this.path = problem.variables === 2 ? new PathRecorder(prior.resume?.path) : undefined;
    if (prior.resume) this.restore(prior.resume);
  }

  get isEmpty(): boolean {
    return this.cycle < 0;
  }

  observe(point: Iterate, seconds: number): void {
    const { x, value, average } = point;
    if (this.repeatsCycle) this.repeatsCycle = false;
    else this.cycle++;
    if (point.withdrawsValue) this.best.value = Infinity;
    if (Number.isFinite(value)) {
      this.last.set(x, value);
      if (value < this.best.value) this.best.set(x, value);
    } else if (this.cycle === 0) {
      this.last.x.set(x);
      this.best.x.set(x);
    }
    this.error = Math.abs(value - this.optimum);
    if (average && Number.isFinite(average.value)) {
      if (average.value < this.best.value) this.best.set(average.x, average.value);
      this.error = Math.min(this.error, Math.abs(average.value - this.optimum));
    }
    if (point.withdrawsBound) this.bound = -Infinity;
    if (point.bound !== undefined && point.bound > this.bound) this.bound = point.bound;
    this.roundingError = point.roundingError ?? 0;
    if (this.problem.optimum.point) this.distance = distance(x, this.problem.optimum.point);
    this.path?.add(this.cycle, point);
    this.record(point, seconds);
  }

  /** +∞ without a bound. */
  gap(): number {
    const { value } = this.best;
    const difference = value - this.provenBound();
    if (!Number.isFinite(difference)) return Infinity;
    return difference === 0 ? 0 : difference / (this.gapFloor() || Math.abs(value));
  }

  /** What stands in for a value that is zero to rounding, once the bound is so too. 0 where the true gap is used. */
  gapFloor(): number {
    const { best, roundingError, plan } = this;
    const [size, difference] = [Math.abs(best.value), best.value - this.provenBound()];
    const isZero = size <= roundingError && difference < 2 * roundingError;
    const isOpen = difference > plan.stop.gap * size;
    return isZero && isOpen && plan.stop.gap > 0 ? (2 * roundingError) / plan.stop.gap : 0;
  }

  boundIsRefuted(): boolean {
    const { value } = this.best;
    return this.bound > value + CROSSING * Math.abs(value) + 2 * this.roundingError;
  }

  bestPoint(): Pick<RunResult, 'objective' | 'x'> {
    return { objective: finiteOrNull(this.sign * this.best.value), x: toPlain(this.best.x) };
  }

  /** Joins what the method itself reports. */
  report(extras: Partial<RunResult>): Findings {
    const { last, sign } = this;
    const bound = finiteOrNull(sign * this.provenBound());
    const findings: Findings = {
      ...this.bestPoint(),
      bound,
      gap: finiteOrNull(this.gap()),
      last: { objective: finiteOrNull(sign * last.value), x: toPlain(last.x) },
      cycles: Math.max(0, this.cycle),
      ...extras,
      settings: { ...(extras.settings ?? this.plan), stop: this.plan.stop },
      trace: this.trace.all(),
    };
    if (this.gapFloor() > 0) findings.gapFloor = this.gapFloor();
    if (this.path) findings.path = this.path.all();
    if (bound === null) delete findings.certificate;
    else if (bound === this.prior.resume?.bound) keepEvidence(findings, this.prior.resume);
    return findings;
  }

  private provenBound(): number {
    return this.boundIsRefuted() ? -Infinity : Math.min(this.bound, this.best.value);
  }

  private record({ value, step, level }: Iterate, seconds: number): void {
    const { sample } = this;
    sample.cycle = this.cycle;
    sample.seconds = seconds;
    sample.objective = value;
    sample.best = this.best.value;
    sample.bound = this.provenBound();
    sample.step = step ?? NaN;
    sample.level = level ?? NaN;
    sample.distance = this.distance;
    this.trace.add(sample, this.error);
  }

  private restore(run: RunResult): void {
    this.cycle = run.cycles;
    this.repeatsCycle = true;
    this.best.set(run.x, run.objective === null ? Infinity : this.sign * run.objective);
    this.last.set(run.last.x, run.last.objective === null ? Infinity : this.sign * run.last.objective);
    if (run.bound !== null) this.bound = this.sign * run.bound;
  }
}

/** The bound of a continued run is still the earlier one, so its evidence must be too. */
function keepEvidence(findings: Findings, { certificate, primal }: RunResult): void {
  if (certificate) findings.certificate = certificate;
  else delete findings.certificate;
  if (primal) findings.primal = { ...(findings.primal ?? primal), fractional: primal.fractional };
}

function columnsOf(problem: Problem, { method, step }: RunPlan): OptionalColumn[] {
  const named = method !== 'auto';
  const applies: Record<OptionalColumn, boolean> = {
    bound: !named || isDual(problem),
    step: named,
    level: named && isDynamic(step),
    distance: problem.optimum.point !== undefined,
  };
  return (Object.keys(applies) as OptionalColumn[]).filter((column) => applies[column]);
}
