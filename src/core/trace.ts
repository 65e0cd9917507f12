import { finiteOrNull } from './vectors';
import type { Trace } from './result';

export type OptionalColumn = 'bound' | 'step' | 'level' | 'distance';

/** One cycle, in the sign of the minimisation. What is not known is NaN. */
export type Sample = Record<keyof Trace, number>;

/** All of the first cycles are kept. */
const DENSE_CYCLES = 500;
/** After them, a stretch that starts at cycle k is k / STRETCHES long: under 1% of a linear or a log axis. */
const STRETCHES = 128;

const SIGNED: ReadonlySet<keyof Trace> = new Set(['objective', 'best', 'bound', 'level']);

export function emptySample(): Sample {
  return { cycle: -1, seconds: NaN, objective: NaN, best: NaN, bound: NaN, step: NaN, level: NaN, distance: NaN };
}

/** Field by field, because this runs in every cycle and `Object.assign` allocates. */
function copy(from: Sample, to: Sample): void {
  to.cycle = from.cycle;
  to.seconds = from.seconds;
  to.objective = from.objective;
  to.best = from.best;
  to.bound = from.bound;
  to.step = from.step;
  to.level = from.level;
  to.distance = from.distance;
}

/** Notices when a quantity first comes down to each power of ten. */
class Milestones {
  private next = Number.MAX_VALUE;

  passes(value: number): boolean {
    if (!(value <= this.next)) return false;
    // Parsed, since 10 ** -5 is not exactly 1e-5.
    let exponent = Math.ceil(Math.log10(value));
    while (value > 0 && Number(`1e${exponent}`) >= value) exponent--;
    this.next = value > 0 ? Number(`1e${exponent}`) : -1;
    return true;
  }
}

/**
 * Thins a run to a few thousand points as it goes, and never takes one back. Of each stretch of cycles it keeps the
 * lowest and the highest objective, so that an oscillation keeps its envelope.
 */
export class TraceRecorder {
  private readonly columns: (keyof Trace)[];
  private readonly trace: Trace;
  private taken = 0;
  private written: number;
  /** The last cycle of the stretch that `lowest` and `highest` describe; −1 between stretches. */
  private stretchEnd = -1;
  private readonly lowest = emptySample();
  private readonly highest = emptySample();
  private readonly latest = emptySample();
  private readonly errors = new Milestones();
  private readonly distances = new Milestones();

  constructor(
    optional: OptionalColumn[],
    private readonly sign: number,
    earlier?: Trace,
  ) {
    this.columns = ['cycle', 'seconds', 'objective', 'best', ...optional];
    this.trace = this.build((column) => earlier?.[column]?.slice() ?? earlier?.cycle.map(() => null) ?? []);
    this.written = earlier?.cycle.at(-1) ?? -1;
  }

  /** `error` is against a known optimum, or NaN. */
  add(sample: Sample, error: number): void {
    const { cycle, objective } = sample;
    const opens = this.stretchEnd < 0;
    if (opens) this.stretchEnd = cycle < DENSE_CYCLES ? cycle : cycle + Math.floor(cycle / STRETCHES);
    if (opens || objective < this.lowest.objective) copy(sample, this.lowest);
    if (opens || !(objective <= this.highest.objective)) copy(sample, this.highest);
    copy(sample, this.latest);

    const errorPasses = this.errors.passes(error);
    const distancePasses = this.distances.passes(sample.distance);
    if (errorPasses || distancePasses) this.finish();
    else if (cycle >= this.stretchEnd) this.closeStretch();
  }

  /** Brings the trace up to the latest cycle. */
  finish(): void {
    this.closeStretch();
    this.write(this.latest);
  }

  /** The points since the last call. */
  takeNew(): Trace {
    const from = this.taken;
    this.taken = this.trace.cycle.length;
    return this.build((column) => this.trace[column]!.slice(from));
  }

  all(): Trace {
    return this.trace;
  }

  private closeStretch(): void {
    const { lowest, highest } = this;
    this.write(lowest.cycle < highest.cycle ? lowest : highest);
    this.write(lowest.cycle < highest.cycle ? highest : lowest);
    this.stretchEnd = -1;
  }

  private write(sample: Sample): void {
    if (sample.cycle <= this.written) return;
    this.written = sample.cycle;
    for (const column of this.columns) {
      const values: (number | null)[] = this.trace[column]!;
      values.push(finiteOrNull(SIGNED.has(column) ? this.sign * sample[column] : sample[column]));
    }
  }

  private build(valuesOf: (column: keyof Trace) => (number | null)[]): Trace {
    return Object.fromEntries(this.columns.map((column) => [column, valuesOf(column)])) as unknown as Trace;
  }
}
