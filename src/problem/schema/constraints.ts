import * as z from 'zod';
import { SETS, type SetName } from '../sets';
import type { SetDefinition } from '../sets/definition';
import { named, settings } from './common';

export type ConstraintSpec = { type: SetName } & Record<string, unknown>;

const [first, ...others] = SETS.map((set: SetDefinition) =>
  settings({ type: named(set.name, set.meaning), ...set.settings }),
);

export const constraint = z.discriminatedUnion('type', [first, ...others]) as z.ZodType<ConstraintSpec, ConstraintSpec>;
