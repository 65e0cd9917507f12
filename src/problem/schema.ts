// The one schema of a problem: it gives the types, the validation and the editor's JSON Schema.
import * as z from 'zod';
import { count, numberOrVector, settings, vector } from './schema/common';
import { constraint } from './schema/constraints';
import { run, stop } from './schema/runs';
import { term, type TermSpec } from './schema/terms';

export const FORMAT_VERSION = 1;

export const problemSchema = settings({
  $schema: z.string().optional().meta({ doNotSuggest: true }),
  version: z.literal(FORMAT_VERSION).optional().describe('The version of this format.'),
  objective: z.array(term).min(1).describe('The terms to add up and minimise. Nothing is divided by the rows.'),
  constraint: z
    .union([constraint, z.array(constraint)])
    .optional()
    .describe('The set that x must lie in, or a list of sets: x lies in all.'),
  variables: z
    .union([count, z.array(z.string()).min(1)])
    .optional()
    .describe('The number of variables, or their names. Needed only where the terms do not tell.'),
  start: numberOrVector.optional().describe('Where runs start: a number or a vector, projected. Default 0.'),
  optimum: settings({
    value: z.number().optional().describe('The optimal value f*.'),
    point: vector.optional().describe('A minimiser x*.'),
  })
    .optional()
    .describe('The optimum, where it is known. Errors and distances are measured against it.'),
  stop: stop.optional().describe('When each run stops. The tests run on x⁰ and after every cycle.'),
  runs: z.array(run).min(1).optional().describe('The runs to make. Default: classic, incremental and auto.'),
});

export type ProblemInput = z.input<typeof problemSchema>;
export type ProblemSpec = z.output<typeof problemSchema>;
export type TermOf<Type extends TermSpec['type']> = Extract<TermSpec, { type: Type }>;
export type RunSpec = NonNullable<ProblemSpec['runs']>[number];
