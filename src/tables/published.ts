// The experiment of section 3.2 of the dissertation, and the cycle counts that its four tables give.

export const CYCLE_LIMIT = 5000;

export interface Table {
  number: string;
  components: number;
  /** The swept setting: its symbol, and its key in `step`. */
  setting: { symbol: string; key: 'scale' | 'delta0' };
  step: { rule: string; pathBound?: number };
  stop: { distance: number } | { error: number };
  description: string;
  rows: { value: number; classic: number; incremental: number }[];
}

const rowsOf = (values: number[], classic: number[], incremental: number[]): Table['rows'] =>
  values.map((value, i) => ({ value, classic: classic[i], incremental: incremental[i] }));

const SCALES = [1, 0.05, 0.007, 0.001, 0.0005];
const DELTAS = [6e6, 7e6, 8e6, 9e6, 1e7];

const diminishing = {
  setting: { symbol: 'D', key: 'scale' },
  step: { rule: 'diminishing' },
  stop: { distance: 1e-3 },
  description: 'αₖ = D/(k + 1), until ‖x − x̄‖ ≤ 1e-3',
} as const;

const path = {
  setting: { symbol: 'δ₀', key: 'delta0' },
  step: { rule: 'path', pathBound: 100 },
  stop: { error: 1e-3 },
  description: 'the path rule with B = 100, until f ≤ 1e-3',
} as const;

export const TABLES: Table[] = [
  {
    number: '3.1',
    components: 100,
    ...diminishing,
    rows: rowsOf(SCALES, [5000, 5000, 4150, 642, 321], [5000, 470, 66, 10, 6]),
  },
  {
    number: '3.2',
    components: 1000,
    ...diminishing,
    rows: rowsOf(SCALES, [5000, 5000, 5000, 5000, 2725], [5000, 469, 67, 10, 5]),
  },
  { number: '3.3', components: 100, ...path, rows: rowsOf(DELTAS, [143, 65, 30, 26, 23], [84, 16, 29, 15, 9]) },
  {
    number: '3.4',
    components: 1000,
    ...path,
    rows: rowsOf(DELTAS, [901, 1082, 640, 481, 339], [182, 192, 116, 95, 119]),
  },
];
