import type { MethodName } from './methods';
import type { MethodSettings } from './settings';

export interface StopSettings {
  cycles?: number;
  seconds?: number;
  gap?: number;
  error?: number;
  distance?: number;
}

/** With the default gap filled in. */
export type StopLimits = StopSettings & { gap: number };

/** One run, after sweeps and repeats have been expanded. */
export interface RunPlan extends MethodSettings {
  /** Its place among all the runs of the solve, from 0. */
  index: number;
  /** Unique within the solve. */
  name: string;
  /** The name less the seed: the repeats of a run share it. */
  group: string;
  /** The entry of the file's `runs` that it came from, from 0. */
  entry: number;
  /** The swept settings of `step`, with this run's values. */
  sweep?: Record<string, number>;
  method: MethodName;
  /** The file's `stop`, overridden by the run's. */
  stop: StopSettings;
}
