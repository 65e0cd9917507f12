// Expands a problem's `runs`, with their sweeps and repeats, into single runs.
import { methodNamed, METHODS } from '../core/methods';
import type { RunPlan } from '../core/plan';
import type { StepSettings } from '../core/settings';
import { refuse } from './errors';
import { MAX_RUNS } from './limits';
import type { RunSelection } from './options';
import type { ProblemSpec, RunSpec } from './schema';

const DEFAULT_RUNS: RunSpec[] = [{ method: 'classic' }, { method: 'incremental' }, { method: 'auto' }];

const SETTINGS = [...new Set(METHODS.flatMap(({ takes }) => takes))];

const sweptSettings = (run: RunSpec): [string, number[]][] =>
  Object.entries(run.step ?? {}).filter((entry): entry is [string, number[]] => Array.isArray(entry[1]));

/** Refuses what the schema cannot: settings that do not go together, and sweeps that are too large. */
export function checkRuns(spec: ProblemSpec): void {
  let total = 0;
  for (const [entry, run] of (spec.runs ?? []).entries()) {
    for (const key of SETTINGS) {
      const methods = METHODS.filter(({ takes }) => takes.includes(key)).map(({ name }) => name);
      if (run[key] === undefined || methods.includes(run.method)) continue;
      const message = `"${run.method}" takes no "${key}". Remove it, or use ${methods.join(' or ')}.`;
      refuse(['runs', entry, key], message, { onKey: true });
    }
    total += sweptSettings(run).reduce((runs, [, values]) => runs * values.length, run.repeats ?? 1);
    if (total > MAX_RUNS) {
      refuse(['runs', entry], `This makes ${total} runs, and the limit is ${MAX_RUNS}. Sweep fewer values.`);
    }
  }
  const stops = [{ stop: spec.stop, path: ['stop'] as (string | number)[] }];
  spec.runs?.forEach(({ stop }, entry) => stops.push({ stop, path: ['runs', entry, 'stop'] }));
  for (const { stop, path } of stops) {
    if (stop?.distance !== undefined && !spec.optimum?.point) {
      refuse([...path, 'distance'], 'The distance is measured to "optimum": { "point": … }. Add that, or remove this.');
    }
    if (stop?.error !== undefined && spec.optimum?.value === undefined && !spec.optimum?.point) {
      refuse([...path, 'error'], 'The error is measured from "optimum": { "value": … }. Add that, or use "gap".');
    }
  }
}

function selectRuns(runs: RunSpec[], { methods, entry }: RunSelection): [number, RunSpec][] {
  const numbered = [...runs.entries()];
  if (entry !== undefined) {
    if (!runs[entry]) refuse(['runs'], `There is no run ${entry + 1}: the problem has ${runs.length}.`);
    return [numbered[entry]];
  }
  if (!methods?.length) return numbered;
  const absent = [...new Set(methods)].filter((method) => !runs.some((run) => run.method === method));
  return [
    ...numbered.filter(([, run]) => methods.includes(run.method)),
    ...absent.map((method, offset): [number, RunSpec] => [runs.length + offset, { method }]),
  ];
}

/** Every combination of the swept values, the last setting changing fastest. */
function combinations(run: RunSpec): Record<string, number>[] {
  return sweptSettings(run).reduce<Record<string, number>[]>(
    (sweeps, [key, values]) => sweeps.flatMap((sweep) => values.map((value) => ({ ...sweep, [key]: value }))),
    [{}],
  );
}

/** The method, and those of its settings in which the file's runs of that method differ. */
function baseName(run: RunSpec, all: RunSpec[]): string {
  const describe = ({ variant, order, step, epsilon, stepDecay, averaging }: RunSpec): Record<string, unknown> => ({
    variant,
    order: order === 'cyclic' ? undefined : order,
    ...step,
    epsilon,
    stepDecay,
    averaging: averaging ? 'averaged' : undefined,
  });
  const siblings = all.filter((other) => other.method === run.method && !other.name).map(describe);
  const telling = Object.entries(describe(run))
    .filter(([key, value]) => value !== undefined && !Array.isArray(value) && siblings.some((s) => s[key] !== value))
    .map(([key, value]) => (typeof value === 'number' ? `${key}=${value}` : value));
  return run.name ?? [run.method, ...telling].join(' ');
}

function unique(name: string, taken: Set<string>): string {
  let free = name;
  for (let copy = 2; taken.has(free); copy++) free = `${name} (${copy})`;
  taken.add(free);
  return free;
}

export function planRuns(spec: ProblemSpec, select: RunSelection = {}): RunPlan[] {
  const runs = spec.runs ?? DEFAULT_RUNS;
  const plans: RunPlan[] = [];
  const groups = new Set<string>();
  for (const [entry, run] of selectRuns(runs, select)) {
    const { method, order = 'cyclic', seed = 1, repeats = 1, epsilon, stepDecay, averaging } = run;
    const variant = run.variant ?? methodNamed(method).defaults?.variant;
    const base = baseName(run, runs);
    for (const values of combinations(run)) {
      const labels = Object.entries(values).map(([key, value]) => `${key}=${value}`);
      const group = unique([base, ...labels].join(' '), groups);
      const step = run.step && ({ ...run.step, ...values } as StepSettings);
      const optional = { sweep: labels.length > 0 ? values : undefined, variant, step, epsilon, stepDecay, averaging };
      for (let repeat = 0; repeat < repeats; repeat++) {
        plans.push({
          index: plans.length,
          name: repeats > 1 ? `${group} seed=${seed + repeat}` : group,
          group,
          entry,
          method,
          order,
          seed: seed + repeat,
          ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value !== undefined)),
          stop: { ...spec.stop, ...run.stop },
        });
      }
    }
  }
  return plans;
}
