import * as z from 'zod';
import { METHOD_NAMES, METHODS } from '../../core/methods';
import { count, nonnegative, positive, seed, settings } from './common';

type Swept = z.ZodOptional<z.ZodUnion<readonly [z.ZodNumber, z.ZodArray<z.ZodNumber>]>>;

const swept = (value: z.ZodNumber, meaning: string): Swept =>
  z
    .union([value, z.array(value).min(1)])
    .optional()
    .describe(`${meaning} A list gives one run for each value.`);

const dynamic = {
  gamma: swept(positive.lt(2), 'The relaxation γ, between 0 and 2.'),
  subgradientBound: swept(positive, 'C, the sum of the bounds on the subgradients of the components.'),
};
const delta0 = swept(positive, 'δ₀, how far below the best value the first level lies.');

const step = z.discriminatedUnion('rule', [
  settings({ rule: z.literal('constant').describe('αₖ = size'), size: swept(positive, 'The step α.') }),
  settings({
    rule: z.literal('diminishing').describe('αₖ = scale / (k + 1)^power'),
    scale: swept(positive, 'The first step D.'),
    power: swept(nonnegative, 'The power p. Default 1.'),
  }),
  settings({ rule: z.literal('polyak').describe('αₖ = γ (f(xᵏ) − f*) / C²'), ...dynamic }),
  settings({
    rule: z.literal('target').describe("Polyak's step to a level δ below the best value; δ adapts."),
    delta0,
    deltaMin: swept(positive, 'The least δ, which is also the error floor.'),
    beta: swept(positive.lt(1), 'δ shrinks by this factor when the level is missed.'),
    rho: swept(z.number().min(1), 'δ grows by this factor when the level is reached.'),
    ...dynamic,
  }),
  settings({
    rule: z.literal('path').describe("Polyak's step to a level; δ is halved after a long path with no progress."),
    delta0,
    pathBound: swept(positive, 'B, the length of path after which δ is halved.'),
    ...dynamic,
  }),
]);

export const stop = settings({
  cycles: z.int().nonnegative().optional().describe('Stop after this many cycles.'),
  seconds: positive.optional().describe('Stop after this long.'),
  gap: nonnegative.optional().describe('Stop when the proven relative gap is this small. Default 1e-6.'),
  error: nonnegative.optional().describe('Stop when |f − f*| is this small. Needs `optimum.value`.'),
  distance: nonnegative.optional().describe('Stop when ‖x − x*‖ is this small. Needs `optimum.point`.'),
});

export const run = settings({
  method: z.enum(METHOD_NAMES).describe(METHODS.map(({ name, summary }) => `"${name}": ${summary}.`).join('\n')),
  name: z.string().min(1).optional().describe('What to call the run in tables and charts.'),
  step: step.optional().describe('The step rule. Default: a sound one, taken from the data.'),
  order: z
    .enum(['cyclic', 'shuffled', 'random'])
    .optional()
    .describe('The order of the components: as given (default), shuffled each cycle, or drawn with replacement.'),
  seed: seed.optional().describe('Seeds the order. Default 1.'),
  repeats: count.optional().describe('Repeats the run with this many consecutive seeds.'),
  variant: z
    .enum(['projectBoth', 'projectLast', 'subgradientFirst'])
    .optional()
    .describe('Of proximalSubgradient. Default "projectBoth".'),
  epsilon: nonnegative.optional().describe('Use ε-subgradients, with this ε for each component.'),
  stepDecay: nonnegative.optional().describe('Sub-step j of the m in a cycle has size αₖ / (1 + stepDecay · j / m).'),
  averaging: z.boolean().optional().describe('Also try the mean of the iterates, weighted by their steps.'),
  stop: stop.optional().describe("Overrides the file's `stop`."),
});
