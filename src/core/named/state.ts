import * as z from 'zod';
import type { RunResult } from '../result';

const point = z.array(z.number());

const stateSchema = z.object({
  first: point,
  x: point,
  /** `norm` is the C of that step, and 0 for a rule that has none. */
  stepper: z.object({ step: z.number(), norm: z.number(), memory: z.record(z.string(), z.number()).optional() }),
  /** A result of release 0.1.0 has neither of these two. */
  fastest: z.object({ x: point, k: z.number().int().nonnegative(), step: z.number(), speed: z.number() }).optional(),
  trend: z.object({ base: z.number(), rise: z.number(), cycles: z.number().int().nonnegative() }).optional(),
  /** `value` is null before the first step, and where it overflowed. */
  average: z.object({ mean: point, weight: z.number(), value: z.number().nullable() }).optional(),
});

/** What a named method needs to go on: it stands at xᵏ, with αₖ decided. */
export type State = z.infer<typeof stateSchema>;

/** The state comes from a result file, and its points go into the kernels, which check no lengths. */
export function readState(run: RunResult, variables: number): State {
  const state = stateSchema.safeParse(run.state).data;
  const points = state && [state.first, state.x, state.average?.mean ?? state.x, state.fastest?.x ?? state.x];
  if (state && points?.every(({ length }) => length === variables)) return state;
  throw new Error(`The saved state of "${run.name}" is damaged, so it cannot be continued. Solve the problem again.`);
}
