import * as z from 'zod';
import {
  LOSSES,
  lossNamed,
  REGULARISERS,
  type LossName,
  type ParameterKey,
  type RegulariserName,
} from '../../core/functions';
import type { Loss, Parameter } from '../../core/functions/definitions';
import {
  column,
  count,
  filePath,
  missing,
  named,
  nonnegative,
  nonnegativeVector,
  numberOrVector,
  positive,
  readSettings,
  settings,
  vector,
} from './common';
import * as data from './data';

const everyTerm = {
  weight: nonnegative.optional().describe('Multiplies the term. Default 1.'),
  step: z
    .enum(['proximal', 'subgradient'])
    .optional()
    .describe('The step that proximalSubgradient takes on this term. Default: proximal for regularisers only.'),
};

const everyTable = {
  ...everyTerm,
  features: z.array(column).optional().describe('The columns to use, by name or number from 1. Default: all others.'),
  exclude: z.array(column).optional().describe('Columns to leave out.'),
  weights: column.optional().describe('The column that holds a weight for each row.'),
  missing,
  rowsPerComponent: count.optional().describe('How many consecutive rows form one component. Default 1.'),
  ...readSettings,
};

const everyLoss = {
  data: z
    .union([filePath, data.inlineRows, data.rowsGenerator])
    .describe('A path relative to this file, inline { "A": …, "b": … }, or a generator.'),
  target: column.optional().describe('The column that holds b, by name or by number from 1.'),
  targetData: filePath.optional().describe('A second file that holds b.'),
  intercept: z.boolean().optional().describe('Adds a last variable with coefficient 1, which is not regularised.'),
  categorical: z.array(column).optional().describe('Columns to turn into indicators, whatever they hold.'),
  ...everyTable,
};

const everyRegulariser = {
  center: numberOrVector.optional().describe('The point c: a number or a vector. Default 0.'),
  factors: z
    .union([nonnegativeVector, z.record(z.string(), nonnegative)])
    .optional()
    .describe('Multiplies the part of each variable, or of each group: a list, or { "name": 0 } with 1 for the rest.'),
  standardize: z
    .boolean()
    .optional()
    .describe("Each variable is seen times its column's standard deviation. x keeps its units."),
  spread: z.boolean().optional().describe('Each of the m data components carries 1/m of this term.'),
  ...everyTerm,
};

const onGroups = {
  groups: z
    .array(z.array(column).min(1))
    .min(1)
    .optional()
    .describe(
      'Disjoint lists of variables, by name or by number from 1. Default: a group for each column of the data.',
    ),
};

const sense = z.enum(['min', 'max']).optional().describe('The sense of the original problem. Default "min".');

const resource = settings({
  name: z.string().min(1),
  atMost: z.number().optional().describe('The most that all the choices together may use.'),
  atLeast: z.number().optional().describe('The least that all the choices together must use.'),
});

export type LossSpec = z.output<z.ZodObject<typeof everyLoss>> & { type: LossName } & {
  [Key in ParameterKey]?: number;
};
export type RegulariserSpec = z.output<z.ZodObject<typeof everyRegulariser & typeof onGroups>> & {
  type: RegulariserName;
};

export function parameterSchema({ mayBeZero, below }: Parameter): z.ZodNumber {
  const value = mayBeZero ? nonnegative : positive;
  return below === undefined ? value : value.lt(below);
}

const TARGET_NOTES: Record<Loss['targets'], string> = {
  numbers: ', where r = ⟨a,x⟩ − b',
  counts: '',
  labels: '',
  shares: '. The target may also be a share from 0 to 1, with `weights` as the trials',
};

const losses = LOSSES.map(({ name, title, adds, targets, parameter }) => {
  const own = parameter && {
    [parameter.key]: parameterSchema(parameter).default(parameter.default).describe(`${parameter.meaning}.`),
  };
  const meaning = `${title}: each row adds ${adds}${TARGET_NOTES[targets]}.`;
  return settings({ type: named(name, meaning), ...own, ...everyLoss });
});

const regularisers = REGULARISERS.map(({ name, title, adds, form }) =>
  settings({
    type: named(name, `Adds ${adds}, with x measured from "center". With "squared": ${title}.`),
    ...(form === 'norms' && onGroups),
    ...everyRegulariser,
  }),
);

const others = [
  settings({
    type: named('distance', 'Fermat-Weber: each point y adds ‖x − y‖₂.'),
    data: z
      .union([filePath, data.inlinePoints, data.pointsGenerator])
      .describe('A path relative to this file, inline { "points": … }, or a generator.'),
    ...everyTable,
  }),
  settings({
    type: named('formula', 'Adds the value of a formula; with `data`, its sum over the rows.'),
    f: z.string().describe('Such as "max(x1^2, abs(x2 - 1))". With `data`, the names of columns are constants.'),
    variables: z.array(z.string().min(1)).min(1).optional().describe('Names to use in place of x1, x2, …'),
    data: z
      .union([filePath, z.record(z.string(), vector)])
      .optional()
      .describe('A table, each row of which is a component: a path, or columns inline, as { "t": [1, 2] }.'),
    missing,
    ...readSettings,
    ...everyTerm,
  }),
  settings({
    type: named('module', 'Components from your own JavaScript file. It runs only in a trusted workspace.'),
    path: filePath.optional().describe('The JavaScript file, relative to this file.'),
    module: z.unknown().optional().meta({ doNotSuggest: true, description: 'In the library: the module itself.' }),
    options: z.unknown().optional().describe('Handed to the module.'),
    ...everyTerm,
  }),
  settings({
    type: named('assignmentDual', 'The Lagrangian bound of a generalized assignment problem, capacities relaxed.'),
    data: z
      .union([filePath, data.inlineAssignment, data.assignmentGenerator])
      .describe('An OR-Library file, inline data, or a generator.'),
    instance: count.optional().describe('Which problem of the file, from 1.'),
    sense,
    ...everyTerm,
  }),
  settings({
    type: named('setCoverDual', 'The Lagrangian bound of a set covering problem, rows relaxed.'),
    data: z
      .union([filePath, data.inlineCover, data.coverGenerator])
      .describe('An OR-Library file, inline data, or a generator.'),
    ...everyTerm,
  }),
  settings({
    type: named('lagrangianDual', 'The Lagrangian bound of: take one choice from each block, within shared limits.'),
    data: z
      .union([filePath, data.inlineBlocks, data.choicesGenerator])
      .describe('A table with the columns block, choice, value and one for each resource; inline; or a generator.'),
    resources: z.array(resource).min(1).optional().describe('The shared resources and their limits.'),
    sense,
    ...readSettings,
    ...everyTerm,
  }),
] as const;

export type TermSpec = LossSpec | RegulariserSpec | z.output<(typeof others)[number]>;

export const term = z.discriminatedUnion('type', [
  losses[0],
  ...losses.slice(1),
  ...regularisers,
  ...others,
]) as z.ZodType<TermSpec>;

export const isLoss = (spec: TermSpec): spec is LossSpec => LOSSES.some(({ name }) => name === spec.type);
export const isRegulariser = (spec: TermSpec): spec is RegulariserSpec =>
  REGULARISERS.some(({ name }) => name === spec.type);
export const isDual = (spec: TermSpec): spec is Extract<TermSpec, { type: `${string}Dual` }> =>
  spec.type.endsWith('Dual');

/** The value of a loss's parameter, or 0 if it has none. */
export function parameterOf(spec: LossSpec): number {
  const { parameter } = lossNamed(spec.type);
  return parameter ? spec[parameter.key]! : 0;
}
