// Hypothesis 3.2 bounds the subgradients at every sub-step, which a run never looks at. Where the data give no bound,
// some cycles are made again after the run, and measured. That can refute a bound, and never proves one.
import { Interrupted, type SubgradientBounds } from '../engine';
import { callsUsersCode } from '../kinds';
import type { Iterate, Workspace } from '../method';
import type { Update } from '../methods/definition';
import type { FastestCycle } from '../named/fastest';
import { BLOW_UP, Trend } from '../named/trend';
import { countComponents, countEntries, type Problem } from '../problem';
import type { Stepper } from '../steps/stepper';
import type { Divisor } from '../steps/subgradient-bound';
import { allFinite } from '../vectors';

/** A run that has ended. */
export interface Course {
  first: Float64Array;
  last: Pick<Iterate, 'x' | 'value'>;
  cycles: number;
  fastest: FastestCycle;
  trend: Trend;
  update: Update;
  /** With the step of the next cycle decided. */
  stepper: Stepper;
  divisor?: Divisor;
}

export interface Audit {
  /** The largest that any measured cycle met. */
  met: SubgradientBounds;
  isBlowingUp: boolean;
}

/** Some cycles in a row: f before each and after the last, and the subgradients that they met. */
interface Stretch {
  values: number[];
  met: SubgradientBounds;
}

/** The work of each stretch, in entries of the data: some milliseconds. A cycle and a component cost something too. */
const WORK = { head: 1_000_000, tail: 200_000, cycle: 400, component: 20 };
/** The cost of a module is not known, so a stretch is only this share of the run. */
const SHARE_FOR_MODULES = 0.02;

/** Measures the first cycles, the one that moved fastest, and those that would come next. */
export function auditOf(workspace: Workspace, course: Course): Audit {
  const { first, last, cycles, fastest, update, stepper } = course;
  const within = (budget: number): number => stretchLength(workspace.problem, cycles, budget);
  const head = replay(workspace, course, first, 0, Math.min(within(WORK.head), cycles), stepper.afresh());
  const tail = replay(workspace, course, last.x, cycles, within(WORK.tail), stepper.copy());
  const { x, k, step, speed } = fastest;
  const atFastest = speed > 0 ? update.measure(workspace.scratch.copy(x), k, step) : head.met;
  const isBlowingUp = outgrows(tail, head) || quickens(tail, course.trend);
  return { met: larger(larger(head.met, tail.met), atFastest), isBlowingUp };
}

function stretchLength(problem: Problem, cycles: number, budget: number): number {
  const components = countComponents(problem);
  const entries = countEntries(problem);
  const work = WORK.cycle + WORK.component * components + Math.max(entries, components * problem.variables);
  const most = callsUsersCode(problem) ? SHARE_FOR_MODULES * cycles : Math.max(cycles, BLOW_UP.slow.cycles);
  return Math.max(1, Math.floor(Math.min(budget / work, most)));
}

function replay(
  { scratch }: Workspace,
  { update, divisor }: Course,
  start: Float64Array,
  from: number,
  count: number,
  stepper: Stepper,
): Stretch {
  const x = scratch.copy(start);
  const stretch: Stretch = { values: [], met: { sum: 0, largest: 0 } };
  try {
    for (let k = from; allFinite(x); k++) {
      const value = update.evaluate(x);
      if (!Number.isFinite(value)) break;
      stretch.values.push(value);
      if (k === from + count) break;
      if (k > from || !stepper.hasDecided) stepper.decide(k, value, divisor?.at(x, stepper.norm) ?? 0);
      stretch.met = larger(stretch.met, update.measure(x, k, stepper.step));
    }
  } catch (error) {
    // A module or a prox may fail in a cycle that the run never made. That is no fault of the run.
    if (error instanceof Interrupted) throw error;
  }
  return stretch;
}

/** What is not a number has overflowed. */
function larger(a: SubgradientBounds, b: SubgradientBounds): SubgradientBounds {
  const most = (p: number, q: number): number => (Number.isNaN(p + q) ? Infinity : Math.max(p, q));
  return { sum: most(a.sum, b.sum), largest: most(a.largest, b.largest) };
}

/** f stays above all its first values and has doubled, and the subgradients have grown far more than a kink explains. */
function outgrows(tail: Stretch, head: Stretch): boolean {
  const [start] = head.values;
  const later = Math.min(...tail.values.slice(tail.values.length >> 1));
  return (
    later >= Math.max(...head.values, start + Math.abs(start)) && tail.met.sum > 4 * head.met.sum && head.met.sum > 0
  );
}

/** Follows the run's trend into the cycles that would come next. */
function quickens({ values }: Stretch, soFar: Trend): boolean {
  const trend = new Trend(soFar.state());
  for (let k = 1; k < values.length; k++) trend.observe(values[k - 1], values[k]);
  return trend.isBlowingUp(values[values.length - 1]);
}
