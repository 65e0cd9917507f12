// What can be drawn of a run.
import type { Result, RunResult } from '../../core/result';
import type { Values } from './axis';
import { describeReference } from './goals';
import { signOf } from './groups';

export type MeasureName = 'objective' | 'best' | 'error' | 'bestError' | 'gap' | 'distance' | 'step';

export interface Measure {
  name: string;
  axisTitle(result: Result): string;
  explain(result: Result): string;
  /** Undefined where it does not apply to the run. */
  values(result: Result, run: RunResult): Values | undefined;
  /** Puts values of f, such as a level, on this measure's axis; absent where they do not belong there. */
  fromObjective?(result: Result, values: Values): Values | undefined;
}

const against = (result: Result): string => (result.reference?.kind === 'bound' ? 'bound' : 'f*');

/** A level beyond the reference has no place among errors. */
function excess(result: Result, values: Values): Values | undefined {
  const [sign, target] = [signOf(result), result.reference?.value];
  if (target === undefined) return undefined;
  return values.map((value) => (value !== null && sign * (value - target) > 0 ? sign * (value - target) : null));
}

function errors({ reference }: Result, values: Values): Values | undefined {
  return reference && values.map((value) => (value === null ? null : Math.abs(value - reference.value)));
}

/** By the run's own bound, or else by the one that another run proved. */
function gaps(result: Result, { trace, objective, gapFloor }: RunResult): Values | undefined {
  const { reference } = result;
  const shared = reference?.kind === 'bound' ? reference.value : null;
  const own = trace.bound?.some((bound) => bound !== null) ? trace.bound : undefined;
  if (!own && shared === null) return undefined;
  return trace.best.map((best, index) => {
    const bound = own ? own[index] : shared;
    if (best === null || bound === null) return null;
    const distance = Math.max(0, signOf(result) * (best - bound));
    const gap = distance && distance / Math.max(Math.abs(best), best === objective ? (gapFloor ?? 0) : 0);
    return Number.isFinite(gap) ? gap : null;
  });
}

export const MEASURES: Record<MeasureName, Measure> = {
  error: {
    name: 'Error',
    axisTitle: (result) => `|f(x) − ${against(result)}|`,
    explain: (result) => `Error of each iterate, against ${describeReference(result)}.`,
    values: (result, run) => errors(result, run.trace.objective),
    fromObjective: excess,
  },
  bestError: {
    name: 'Error of best',
    axisTitle: (result) => `|best f − ${against(result)}|`,
    explain: (result) => `Error of the best point so far, against ${describeReference(result)}.`,
    values: (result, run) => errors(result, run.trace.best),
    fromObjective: excess,
  },
  objective: {
    name: 'Objective',
    axisTitle: () => 'f(x)',
    explain: () => 'Objective at each iterate.',
    values: (_, run) => run.trace.objective,
    fromObjective: (_, values) => values,
  },
  best: {
    name: 'Best so far',
    axisTitle: () => 'best f',
    explain: () => 'Best objective so far.',
    values: (_, run) => run.trace.best,
    fromObjective: (_, values) => values,
  },
  gap: {
    name: 'Proven gap',
    axisTitle: () => 'relative gap',
    explain: ({ reference }) =>
      'Relative gap between the best objective so far and a proven bound' +
      (reference?.kind === 'bound' ? ": the run's own, or else the best that any run proved." : '.'),
    values: gaps,
  },
  distance: {
    name: 'Distance to x*',
    axisTitle: () => '‖x − x*‖',
    explain: () => 'Distance from each iterate to the known solution.',
    values: (_, run) => run.trace.distance,
  },
  step: {
    name: 'Step size',
    axisTitle: () => 'step α',
    explain: () => 'Step size of each cycle.',
    values: (_, run) => run.trace.step,
  },
};

/** Those that some run has, the most telling first. */
export function measuresOf(result: Result): MeasureName[] {
  const applies = (name: MeasureName): boolean =>
    result.runs.some((run) => MEASURES[name].values(result, run)?.some((value) => value !== null));
  return (Object.keys(MEASURES) as MeasureName[]).filter((name) => name === 'objective' || applies(name));
}
