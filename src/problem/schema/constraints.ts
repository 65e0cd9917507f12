import * as z from 'zod';
import { SETS, type SetName } from '../sets';
import type { SetDefinition } from '../sets/definition';
import { column, named, settings } from './common';

export type ConstraintSpec = { type: SetName; on?: (string | number)[] | 'coefficients' } & Record<string, unknown>;

const on = z
  .union([z.array(column).min(1), z.literal('coefficients')])
  .optional()
  .describe(
    'The variables that it covers, by name or number from 1, or "coefficients" for all but the intercept. Default: all.',
  );

const [first, ...others] = SETS.map((set: SetDefinition) =>
  settings({ type: named(set.name, set.meaning), ...set.settings, on }),
);

export const constraint = z.discriminatedUnion('type', [first, ...others]) as z.ZodType<ConstraintSpec, ConstraintSpec>;

export const listed = (given: ConstraintSpec | ConstraintSpec[] | undefined): ConstraintSpec[] => [given ?? []].flat();
