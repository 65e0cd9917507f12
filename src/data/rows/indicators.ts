// Turns columns of categories into 0/1 columns, in place.
import type { Matrix, SparseMatrix } from '../../core/matrix';
import { DataError, plural, quote, quoteList } from '../errors';
import type { Block } from '../growing';
import { checkSize, formatCount, MAX_LEVELS } from '../limits';
import { foldName } from '../names';
import type { Table } from '../source';
import { isNumber } from '../table/cells';
import type { Indicators, RowsRequest } from '../types';
import { listing } from './cell-reader';
import { titleOf } from './columns';
import { isIdentifying, isMostlyNumbers, type Levels } from './levels';

export interface Category {
  /** In the matrix of codes, and in the file. */
  slot: number;
  column: number;
  /** The user listed it in `categorical`. */
  isDeclared: boolean;
  levels: Levels;
}

/** Where each column of the matrix of codes goes: to one column, or by its code. A level that is left out has −1. */
type Placement = number | Int32Array;

/** A matrix is kept sparse if it has this many columns, and this many for each entry that a row can have. */
const SPARSE = { columns: 64, ratio: 5 };
const NUMBER_WITH_UNIT = /^[-+(]?\p{Sc}?\s?[-+]?\d[\d.,\s]*(\p{Sc}|%|\)|-|\s[\p{L}°][\p{L}\d/²³]*)?$/u;

export const tooManyLevels = (table: Table, column: number): string =>
  `Column ${titleOf(table, column)} has more than ${formatCount(MAX_LEVELS)} different values, which is the limit for categories. List it in "exclude".`;

/** Refuses a column of names or dates, and returns warnings about levels that look like mistakes. */
export function checkLevels(table: Table, request: RowsRequest, category: Category, rows: number): string[] {
  if (category.isDeclared) return [];
  const levels = category.levels.found.map(String);
  const column = `Column ${titleOf(table, category.column)}`;
  const examples = quoteList(levels.slice(0, 2));
  const words = levels.filter((level) => !isNumber(level));
  // The first rows may have held only words.
  if (isMostlyNumbers(levels.length - words.length, words.length)) {
    throw new DataError(
      `${column} holds numbers, and also ${quoteList(words, 3)}. Write NA for a missing number, or list the column in "categorical" or "exclude".`,
    );
  }
  const hasUnits = levels.every((level) => NUMBER_WITH_UNIT.test(level) && !/^[\d.]+$/.test(level));
  const unitsCure = 'If they are amounts, write them as bare numbers.';
  if (isIdentifying(levels.length, rows)) {
    throw new DataError(
      `${column} holds text with ${plural(levels.length, 'different value')} in ${plural(rows, 'row')}, such as ${examples}, so nearly ` +
        `every row would get a variable of its own. ${hasUnits ? `${unitsCure} Otherwise list` : 'List'} it in "exclude", or in "categorical" to keep it.`,
      listing(table, request, 'exclude', category.column),
    );
  }
  if (hasUnits) return [`${column} was read as categories, such as ${examples}. ${unitsCure}`];
  if (levels.length === 1) return [`${column} is ${examples} in every row, so it tells nothing. List it in "exclude".`];
  const spellings = new Map<string, string>();
  for (const level of levels) {
    const folded = foldName(level).replace(/\.$/, '');
    const twin = spellings.get(folded);
    if (twin !== undefined)
      return [
        `${column} has both ${quote(twin)} and ${quote(level)}, which count as two levels. If they are one, spell them alike.`,
      ];
    spellings.set(folded, level);
  }
  return [];
}

/** `block` holds rows of numbers and codes, one for each of `slotNames`. */
export function expandIndicators(
  block: Block,
  rows: number,
  slotNames: string[],
  categories: Category[],
  dropsFirst: boolean,
): { matrix: Matrix; names: string[]; indicators: Indicators[] } {
  const names: string[] = [];
  const indicators: Indicators[] = [];
  const bySlot = new Map(categories.map(({ slot, levels }) => [slot, levels]));
  const placements = slotNames.map((name, slot): Placement => {
    const levels = bySlot.get(slot);
    if (!levels) return names.push(name) - 1;
    const columns = new Int32Array(levels.found.length).fill(-1);
    for (const code of levels.sortedCodes().slice(dropsFirst ? 1 : 0))
      columns[code] = names.push(`${name}=${levels.found[code]}`) - 1;
    indicators.push({ column: name, variables: [...columns.filter((column) => column >= 0).sort()] });
    return columns;
  });
  const columns = names.length;
  if (columns >= SPARSE.columns && columns >= SPARSE.ratio * placements.length) {
    return { matrix: expandSparse(block, rows, columns, placements), names, indicators };
  }
  return {
    matrix: { kind: 'dense', rows, columns, values: expandDense(block, rows, columns, placements) },
    names,
    indicators,
  };
}

function expandDense(block: Block, rows: number, columns: number, placements: Placement[]): Float64Array {
  checkSize({ rows, columns });
  const width = placements.length;
  const values = block.reserve(rows * columns);
  const expanded = new Float64Array(columns);
  for (let step = 0; step < rows; step++) {
    // In this order no row is overwritten before it is read.
    const row = columns > width ? rows - 1 - step : step;
    expanded.fill(0);
    for (let slot = 0; slot < width; slot++) {
      const placement = placements[slot];
      const value = values[row * width + slot];
      if (typeof placement === 'number') expanded[placement] = value;
      else if (placement[value] >= 0) expanded[placement[value]] = 1;
    }
    values.set(expanded, row * columns);
  }
  return block.resize(rows * columns);
}

function expandSparse(block: Block, rows: number, columns: number, placements: Placement[]): SparseMatrix {
  const width = placements.length;
  checkSize({ rows, columns, nonzeros: rows * width });
  const { arena, values } = block;
  const starts = arena.u32(rows + 1);
  const indices = arena.u32(rows * width);
  let count = 0;
  for (let row = 0; row < rows; starts[++row] = count) {
    for (let slot = 0; slot < width; slot++) {
      const placement = placements[slot];
      const value = values[row * width + slot];
      const isNumber = typeof placement === 'number';
      if (isNumber ? value === 0 : placement[value] < 0) continue;
      indices[count] = isNumber ? placement : placement[value];
      values[count++] = isNumber ? value : 1;
    }
  }
  return { kind: 'sparse', rows, columns, starts, indices: arena.resize(indices, count), values: block.resize(count) };
}
