// Results made from closed forms, so that every expected figure can be worked out on paper.
import type { RunPlan } from '../../src/core/plan';
import type { Result, RunResult } from '../../src/core/result';

type RunOptions = Partial<Omit<RunResult, 'settings' | 'trace'>> & {
  settings?: Partial<RunPlan>;
  trace?: Partial<RunResult['trace']>;
  sense?: 'min' | 'max';
};

/** A run with these objectives at cycles 0, 1, 2, …, a millisecond apart. */
export function makeRun(name: string, objective: (number | null)[], options: RunOptions = {}): RunResult {
  const { settings, trace, sense = 'min', ...rest } = options;
  const method = rest.method ?? (/^(classic|auto)/.exec(name)?.[0] as RunPlan['method']) ?? 'incremental';
  const cycle = trace?.cycle ?? objective.map((_, index) => index);
  let record: number | null = null;
  const best = objective.map((value) => (record = value === null ? record : Math[sense](record ?? value, value)));
  const x = objective.length > 0 ? [1, 2] : [];
  return {
    name,
    method,
    status: 'cycleLimit',
    objective: record,
    x,
    bound: null,
    gap: null,
    last: { objective: objective.at(-1) ?? null, x },
    cycles: cycle.at(-1) ?? 0,
    seconds: (cycle.at(-1) ?? 0) / 1000,
    threads: 1,
    settings: { index: 0, name, group: name, entry: 0, method, order: 'cyclic', seed: 1, stop: {}, ...settings },
    trace: { cycle, seconds: cycle.map((each) => each / 1000), objective, best, ...trace },
    ...rest,
  };
}

type ResultOptions = Partial<Omit<Result, 'problem'>> & { problem?: Partial<Result['problem']> };

export function makeResult(runs: RunResult[], { problem, ...rest }: ResultOptions = {}): Result {
  return {
    version: 1,
    problem: {
      sense: 'min',
      variables: 2,
      components: 21,
      variableNames: ['slope', 'intercept'],
      formula: {
        text: 'minimise Σᵢ |⟨aᵢ, x⟩ − bᵢ|',
        latex: String.raw`\sum_i \lvert\langle a_i, x\rangle - b_i\rvert`,
      },
      data: [{ term: 0, source: 'plant.csv', format: 'CSV', rows: 21, columns: 2, dropped: 0 }],
      warnings: [],
      ...problem,
    },
    runs: runs.map((run, index) => ({ ...run, settings: { ...run.settings, index } })),
    provenance: { product: 'subgrad 0.1.0', created: '2026-01-02T03:04:05.000Z', hash: 'abc', inputs: [] },
    ...rest,
  };
}

export const series = (cycles: number, value: (cycle: number) => number) =>
  Array.from({ length: cycles + 1 }, (_, cycle) => value(cycle));

/** Against the optimum 10, classic has the relative error 0.8765 / (k + 1), and incremental 0.8765 / (k + 1)². */
export function race(): Result {
  const classic = series(2000, (k) => 10 + 8.765 / (k + 1));
  const incremental = series(50, (k) => 10 + 8.765 / (k + 1) ** 2);
  return makeResult([makeRun('classic', classic), makeRun('incremental', incremental, { settings: { entry: 1 } })], {
    reference: { kind: 'optimum', value: 10 },
  });
}

/** Both methods at each scale. The distance falls as 1 / k, and is 1e-3 after 1 / scale cycles, or ten times that. */
export function sweep(scales: number[]): Result {
  const runs = (['classic', 'incremental'] as const).flatMap((method, entry) =>
    scales.map((scale) => {
      const needed = Math.round((method === 'classic' ? 10 : 1) / scale);
      const distance = series(Math.min(500, needed), (k) => (k === 0 ? 1 : 1e-3 * (needed / k)));
      return makeRun(`${method} scale=${scale}`, distance, {
        status: needed <= 500 ? 'reached' : 'cycleLimit',
        trace: { distance },
        settings: { entry, sweep: { scale }, step: { rule: 'diminishing', scale }, stop: { distance: 1e-3 } },
      });
    }),
  );
  return makeResult(runs, { reference: { kind: 'optimum', value: 0 } });
}

export const AWKWARD_NAMES = ['<b>x</b>', '=1+1', 'a_b&c'];

/** Every text that a user can choose is awkward. */
export function awkward(): Result {
  const runs = AWKWARD_NAMES.map((name, index) =>
    makeRun(name, [3, 2 - index / 2], { x: [-1.5, 0, 2], status: 'stalled', message: `${name} said so` }),
  );
  const formula = { text: '<b>x</b>', latex: String.raw`\texttt{<b>x</b>}` };
  return makeResult(runs, {
    problem: { variables: 3, variableNames: AWKWARD_NAMES, warnings: AWKWARD_NAMES, formula },
  });
}

const geometricCycles = [...new Set(series(3000, (at) => Math.round(10 ** (at / 500)) - (at === 0 ? 1 : 0)))];

/** Results that are hard to draw. */
export const HARD_CASES: Record<string, () => Result> = {
  'all-zero data': () =>
    makeResult([makeRun('classic', [0, 0, 0]), makeRun('incremental', [0, 0, 0])], {
      reference: { kind: 'optimum', value: 0 },
    }),
  'a one-point trace': () => makeResult([makeRun('classic', [5]), makeRun('incremental', [5])]),
  'a diverged run': () =>
    makeResult([
      makeRun('classic', [...series(30, (k) => 10 ** (10 * k)), 1.7e308, null], {
        status: 'diverged',
        message: 'Use a smaller step.',
      }),
      makeRun(
        'incremental',
        series(100, (k) => 1 / (k + 1)),
      ),
    ]),
  'values of both signs near overflow': () => makeResult([makeRun('classic', [1.7e308, -1.7e308, 5e-324, 0])]),
  'a million cycles': () =>
    makeResult(
      ['classic', 'incremental'].map((name) =>
        makeRun(
          name,
          geometricCycles.map((k) => 1 + (2 + Math.sin(k)) / (k + 1)),
          { trace: { cycle: geometricCycles } },
        ),
      ),
      { reference: { kind: 'bound', value: 1 } },
    ),
  '50 runs': () => sweep(series(24, (at) => Number((0.5 * 0.8 ** at).toPrecision(2)))),
  'a failed run with no trace': () =>
    makeResult([makeRun('classic', [], { status: 'failed', message: 'It threw.' }), makeRun('incremental', [2, 1])]),
  'a maximum below zero': () =>
    makeResult([makeRun('incremental', [-9, -7, -8, -5], { sense: 'max' })], {
      problem: { sense: 'max' },
      reference: { kind: 'bound', value: -5 },
    }),
};
