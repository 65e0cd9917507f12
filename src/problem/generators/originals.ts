// Seeded originals for the Lagrangian duals, in the form that a user would write inline.
import type * as z from 'zod';
import type * as schema from '../schema/data';
import { Random } from '../../core/random';

export type InlineAssignment = z.output<typeof schema.inlineAssignment>;
export type InlineCover = z.output<typeof schema.inlineCover>;
export type InlineBlocks = z.output<typeof schema.inlineBlocks>;

const times = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, i) => make(i));
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export function generateAssignment(spec: z.output<typeof schema.assignmentGenerator>): InlineAssignment {
  const random = new Random(spec.seed);
  const table = (low: number, high: number): number[][] =>
    times(spec.agents, () => times(spec.jobs, () => random.integer(low, high)));
  const [costs, uses] = [table(10, 50), table(5, 25)];
  return { costs, uses, capacities: uses.map((row) => Math.round((spec.tightness * sum(row)) / spec.agents)) };
}

export function generateCover(spec: z.output<typeof schema.coverGenerator>): InlineCover {
  const random = new Random(spec.seed);
  const perRow = Math.max(1, Math.round(spec.density * spec.columns));
  return {
    costs: times(spec.columns, () => random.integer(1, 100)),
    rows: times(spec.rows, () => random.spread(perRow, spec.columns).map((column) => column + 1)),
  };
}

export function generateChoices(
  spec: z.output<typeof schema.choicesGenerator>,
  maximises: boolean,
): InlineBlocks & { resources: { name: string; atMost: number }[] } {
  const random = new Random(spec.seed);
  const names = times(spec.resources, (resource) => `resource ${resource + 1}`);
  const choose = (): { value: number; uses: Record<string, number> } => {
    const size = random.uniform(0, 20);
    const profit = Math.round(5 * size * random.uniform(0.6, 1.4));
    const uses = Object.fromEntries(names.map((name) => [name, Math.round(size * random.uniform(0.5, 1.5))]));
    return { value: maximises ? profit : 150 - profit, uses };
  };
  const blocks = times(spec.blocks, () => ({ choices: times(spec.choices, choose) }));
  const total = (name: string): number => sum(blocks.flatMap(({ choices }) => choices.map(({ uses }) => uses[name])));
  const resources = names.map((name) => ({ name, atMost: Math.round((spec.tightness * total(name)) / spec.choices) }));
  return { blocks, resources };
}
