// The shape of a result file. Objects are loose, so that what a later release adds to version 1 is kept.
import * as z from 'zod';
import { METHOD_NAMES } from '../core/methods';
import type { Result } from '../core/result';

const object = z.looseObject;
const number = z.number();
const text = z.string();
const count = z.int().nonnegative();
const numbers = z.array(number);
const column = z.array(number.nullable());
const pair = z.tuple([number, number]);
const method = z.enum(METHOD_NAMES);
const choice = object({ block: text, choice: text });

const plan = object({
  index: count,
  name: text,
  group: text,
  entry: z.int(),
  sweep: z.record(text, number).optional(),
  method,
  order: z.enum(['cyclic', 'shuffled', 'random']),
  seed: number,
  step: object({ rule: z.enum(['constant', 'diminishing', 'polyak', 'target', 'path']) }).optional(),
  stop: z.record(text, number),
});

const trace = z
  .object({ cycle: numbers, seconds: numbers, objective: column, best: column })
  .catchall(column)
  .refine((columns) => Object.values(columns).every(({ length }) => length === columns.cycle.length), {
    error: 'its columns differ in length',
  });

const run = object({
  name: text,
  method,
  status: z.enum([
    'optimal',
    'reached',
    'cycleLimit',
    'timeLimit',
    'cancelled',
    'stalled',
    'diverged',
    'unbounded',
    'failed',
  ]),
  message: text.optional(),
  objective: number.nullable(),
  x: numbers,
  bound: number.nullable(),
  gap: number.nullable(),
  last: object({ objective: number.nullable(), x: numbers }),
  cycles: count,
  seconds: number,
  threads: count,
  settings: plan,
  trace,
  guarantee: object({ theorem: text.nullable(), statement: text }).optional(),
  average: object({ objective: number, x: numbers }).optional(),
  path: object({ points: z.array(pair), cycleStarts: numbers }).optional(),
  primal: object({
    fractional: object({ value: number.nullable(), choices: z.array(choice.extend({ share: number })) }),
    integer: object({ value: number, gap: number, choices: z.array(choice) }).optional(),
  }).optional(),
  residuals: z
    .array(
      object({
        term: count,
        rows: count,
        quartiles: numbers,
        sample: object({ row: numbers, fitted: numbers, residual: numbers }),
      }),
    )
    .optional(),
  certificate: z.array(numbers.nullable()).optional(),
  state: z.record(text, z.unknown()).optional(),
});

const problem = object({
  sense: z.enum(['min', 'max']),
  variables: count,
  components: count,
  variableNames: z.array(text),
  formula: object({ text, latex: text }),
  data: z.array(object({ term: count, source: text, format: text, rows: count, columns: count, dropped: count })),
  warnings: z.array(text),
  optimum: object({ value: number.optional(), point: numbers.optional() }).optional(),
});

export const resultSchema: z.ZodType<Result> = object({
  version: z.literal(1),
  problem,
  runs: z.array(run),
  reference: object({ kind: z.enum(['optimum', 'bound']), value: number }).optional(),
  picture: object({
    xRange: pair,
    yRange: pair,
    size: count,
    values: column,
    feasible: z.array(pair).optional(),
    points: z.array(pair).optional(),
  }).optional(),
  provenance: object({
    product: text,
    created: text,
    file: text.optional(),
    text: text.optional(),
    hash: text,
    inputs: z.array(object({ path: text, hash: text, bytes: number, modified: number })),
    start: numbers.optional(),
    shard: object({ index: count, count, runs: count }).optional(),
  }),
});
