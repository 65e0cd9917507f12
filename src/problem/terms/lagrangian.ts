import { DataError } from '../../data/errors';
import { findName, foldName } from '../../data/names';
import { readCells } from '../../data/read';
import type { Cells } from '../../data/types';
import { readSettingsOf, type LoadContext } from '../context';
import { unknownName } from '../explain';
import { generateChoices, type InlineBlocks } from '../generators/originals';
import type { TermOf } from '../schema';
import { ChoicesBuilder, originOf, type Origin } from './choices';
import type { TermDraft } from './context';
import { requireRoom } from './matrix';

type Spec = TermOf<'lagrangianDual'>;
type Resource = NonNullable<Spec['resources']>[number];

/** One relaxed inequality, sign · Σ uses ≤ limit, with its multiplier's name. */
interface Side {
  name: string;
  sign: number;
  limit: number;
}

function sidesOf(resources: Resource[], context: LoadContext): Map<string, Side[]> {
  const sides = new Map<string, Side[]>();
  for (const [at, { name, atMost, atLeast }] of resources.entries()) {
    if (sides.has(name)) context.refuse(['resources', at, 'name'], `"${name}" is listed twice. Keep one.`);
    const own: Side[] = [];
    if (atMost !== undefined) own.push({ name: `${name} (at most)`, sign: 1, limit: atMost });
    if (atLeast !== undefined) own.push({ name: `${name} (at least)`, sign: -1, limit: 0 - atLeast });
    if (own.length === 0) context.refuse(['resources', at], `"${name}" has no limit. Add "atMost" or "atLeast".`);
    sides.set(name, own.length === 1 ? [{ ...own[0], name }] : own);
  }
  return sides;
}

/** A limit that was forgotten, or a block that a slip split in two, gives the bound of another problem. */
function doubtsAbout({ names, rows }: Cells, blocks: InlineBlocks['blocks'], resources: Resource[]): string[] {
  const known = ['block', 'choice', 'value', ...resources.map(({ name }) => name)].map((name) => findName(names, name));
  const holdsNumbers = (column: number): boolean => rows.every(({ cells }) => Number.isFinite(cells[column].number));
  const doubts = names
    .filter((name, column) => name !== '' && !known.includes(column) && holdsNumbers(column))
    .map((name) => `The column "${name}" is not used. If it is a resource, add it to "resources" with its limit.`);
  const lone = blocks.find(({ choices }) => choices.length === 1);
  if (lone) doubts.push(`The block "${lone.name}" has one choice, which is always taken. Check its name and its rows.`);
  const spellings = new Map<string, string>();
  for (const { name = '' } of blocks) {
    const other = spellings.get(foldName(name));
    if (other)
      return [...doubts, `"${other}" and "${name}" are taken as two blocks. If they are one, spell them alike.`];
    spellings.set(foldName(name), name);
  }
  return doubts;
}

/** A row for each choice. The rows of a block need not be next to each other. */
function blocksOf({ names, rows }: Cells, resources: Resource[]): InlineBlocks['blocks'] {
  const columnOf = (name: string, setting: (string | number)[]): number => {
    const column = findName(names, name);
    if (column >= 0) return column;
    const needed = 'The table needs "block", "value" and a column for each resource';
    throw new DataError(`There is no column "${name}". ${needed}; it has: ${names.join(', ')}.`, { setting });
  };
  const [block, value, choice] = [columnOf('block', ['data']), columnOf('value', ['data']), findName(names, 'choice')];
  const used = resources.map(({ name }, at) => ({ name, column: columnOf(name, ['resources', at, 'name']) }));
  const blocks = new Map<string, InlineBlocks['blocks'][number]>();
  for (const { line, cells } of rows) {
    const numberAt = (column: number): number => {
      if (Number.isFinite(cells[column].number)) return cells[column].number;
      const message = `"${cells[column].text}" under "${names[column]}" is not a number. Write 0 for none.`;
      throw new DataError(message, { line, column: column + 1 });
    };
    const name = cells[block].text.normalize().replace(/\s+/g, ' ');
    if (name === '') throw new DataError('This choice names no block. Fill it in.', { line, column: block + 1 });
    const entry = blocks.get(name) ?? { name, choices: [] };
    blocks.set(name, entry);
    const uses = Object.fromEntries(used.map((resource) => [resource.name, numberAt(resource.column)]));
    entry.choices.push({ name: cells[choice]?.text, value: numberAt(value), uses });
  }
  if (blocks.size === 0) throw new DataError('The table has no choices. Add a row for each.');
  return [...blocks.values()];
}

async function load(spec: Spec, context: LoadContext): Promise<InlineBlocks & Origin & { resources: Resource[] }> {
  const { data, resources } = spec;
  if (typeof data !== 'string' && 'generate' in data) {
    if (resources) context.refuse(['resources'], 'The generator makes its own resources. Remove this.');
    const rows = data.blocks * data.choices;
    requireRoom({ rows, columns: data.resources, nonzeros: 16 * rows * (data.resources + 1) }, context);
    return { ...generateChoices(data, spec.sense === 'max'), ...originOf(data) };
  }
  if (!resources) context.refuse([], '"resources" is missing. Add it, like [{ "name": "budget", "atMost": 100 }].');
  if (typeof data !== 'string') return { ...data, resources, ...originOf(data) };
  return context.read('data', data, async (file, reading) => {
    const cells = await readCells(file, readSettingsOf(spec), reading);
    const blocks = blocksOf(cells, resources);
    const warnings = [...cells.warnings, ...doubtsAbout(cells, blocks, resources)];
    return { ...cells, blocks, warnings, resources, source: data };
  });
}

export async function draftLagrangian(spec: Spec, context: LoadContext): Promise<TermDraft> {
  const original = await load(spec, context);
  const sides = sidesOf(original.resources, context);
  const all = [...sides.values()].flat();
  const indexOf = new Map(all.map((side, index) => [side, index]));
  const builder = new ChoicesBuilder(spec, context);
  const names = { blocks: [] as string[], choices: [] as string[] };
  for (const [b, block] of original.blocks.entries()) {
    for (const [c, { name, value, uses = {} }] of block.choices.entries()) {
      const entries = Object.entries(uses).flatMap(([resource, amount]) => {
        const own = sides.get(resource);
        if (own) return own.map((side) => [indexOf.get(side) ?? 0, side.sign * amount]);
        const { message, fix } = unknownName('resource', resource, [...sides.keys()], []);
        return context.refuse(['data', 'blocks', b, 'choices', c, 'uses', resource], message, { fix, onKey: true });
      });
      for (const [index, amount] of entries.sort(([left], [right]) => left - right)) builder.use(index, amount);
      builder.endChoice(value);
      names.choices.push(name || `choice ${c + 1}`);
    }
    builder.endBlock();
    names.blocks.push(block.name ?? `block ${b + 1}`);
  }
  const resources = { names: all.map(({ name }) => name), limits: all.map(({ limit }) => limit) };
  return builder.draft({ family: 'general', names }, resources, original);
}
