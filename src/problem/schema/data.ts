// Data that is given in the problem itself: inline, or by a generator.
import * as z from 'zod';
import { count, listOf, nonnegative, nonnegativeVector, positive, seed, settings, vector } from './common';

const isLabel = (entry: unknown): boolean => Number.isFinite(entry) || ['string', 'boolean'].includes(typeof entry);
export const rowWeights = nonnegativeVector.optional().describe('One weight for each row.');
const indices = listOf<number>((entry) => Number.isInteger(entry) && (entry as number) >= 0, 'an index from 0', {
  type: 'integer',
});

export const inlineMatrix = z.union([
  z.array(vector).min(1),
  settings({
    columns: count,
    values: vector.describe('Row after row; with `starts` and `indices`, only the entries that are not zero.'),
    starts: indices.optional().describe('Compressed rows: where each row begins in `values`, and where the last ends.'),
    indices: indices.optional().describe('Compressed rows: the column of each value, from 0, rising within a row.'),
  }),
]);

const names = z.array(z.string()).optional().describe('A name for each column.');

export const inlineRows = settings({
  A: inlineMatrix.describe('The rows aᵢ.'),
  b: listOf<number | string | boolean>(isLabel, 'a finite number or a label', {
    type: ['number', 'string', 'boolean'],
  })
    .optional()
    .describe('The target or the label of each row.'),
  weights: rowWeights,
  names,
});

export const inlinePoints = settings({ points: inlineMatrix.describe('One point a row.'), weights: rowWeights, names });

const seeded = { seed: seed.default(1).describe('The same seed gives the same data.') };
const share = z.number().min(0).max(1);
const solution = vector.optional().describe('The x from which the targets are made. Drawn at random if left out.');

export const rowsGenerator = z.discriminatedUnion('generate', [
  settings({
    generate: z.literal('experiment').describe('Section 3.2 of the dissertation: uniform blocks Aᵢ, and bᵢ = Aᵢx̄.'),
    components: count.default(100),
    variables: count.default(4),
    rowsPerComponent: count.default(3),
    range: positive.default(100).describe('Entries are uniform between −range and range.'),
    solution,
    ...seeded,
  }),
  settings({
    generate: z.literal('regression').describe('A linear model with normal noise and gross outliers.'),
    rows: count.default(1000),
    variables: count.default(10),
    noise: nonnegative.default(0.1).describe('The standard deviation of the noise.'),
    outliers: share.default(0.05).describe('The share of targets that are far off.'),
    correlation: share.lt(1).default(0).describe('The correlation of neighbouring columns.'),
    scaleRange: z.number().min(1).default(1).describe('How many times larger the last column is than the first.'),
    solution,
    ...seeded,
  }),
  settings({
    generate: z.literal('classification').describe('Two classes on either side of a plane, some labels flipped.'),
    rows: count.default(1000),
    variables: count.default(10),
    flipped: share.default(0.05).describe('The share of labels that are wrong.'),
    nonzeros: count.optional().describe('Makes the rows sparse, with this many entries each.'),
    solution,
    ...seeded,
  }),
]);

export const pointsGenerator = settings({
  generate: z.literal('points').describe('Normal clusters of points, their centres in the cube from 0 to 100.'),
  rows: count.default(1000),
  variables: count.default(2),
  clusters: count.default(3),
  deviation: nonnegative.default(8).describe('The standard deviation within a cluster.'),
  ...seeded,
});

const tightness = positive.default(0.8).describe('Each limit, as a share of what choosing at random would use.');

export const assignmentGenerator = settings({
  generate: z.literal('assignment').describe('Costs from 10 to 50 and uses from 5 to 25.'),
  agents: count.default(5),
  jobs: count.default(100),
  tightness,
  ...seeded,
});

export const coverGenerator = settings({
  generate: z.literal('cover').describe('Costs from 1 to 100; every row can be covered.'),
  rows: count.default(100),
  columns: count.default(500),
  density: share.default(0.03).describe('The share of the rows that a column covers.'),
  ...seeded,
});

export const choicesGenerator = settings({
  generate: z.literal('choices').describe('Blocks whose better choices use more of every resource.'),
  blocks: count.default(100),
  choices: count.default(4),
  resources: count.default(3),
  tightness,
  ...seeded,
});

export const inlineAssignment = settings({
  costs: z.array(vector).min(1).describe('A row for each agent, an entry for each job.'),
  uses: z.array(vector).min(1).describe("How much of the agent's capacity each job takes; shaped like `costs`."),
  capacities: vector.describe('One for each agent.'),
});

export const inlineCover = settings({
  costs: vector.describe('One for each column.'),
  rows: z.array(z.array(count)).min(1).describe('For each row, the columns that cover it, by number from 1.'),
});

const choice = settings({
  name: z.string().optional(),
  value: z.number().describe('Its cost, or its profit where `sense` is "max".'),
  uses: z.record(z.string(), z.number()).optional().describe('How much it takes of each resource, by name.'),
});

export const inlineBlocks = settings({
  blocks: z
    .array(settings({ name: z.string().optional(), choices: z.array(choice).min(1) }))
    .min(1)
    .describe('Exactly one choice is taken from each block.'),
});
