// Streams the rows of a table into a matrix in the arena.
import type { Arena } from '../../kernels/arena';
import { quote } from '../errors';
import type { Block } from '../growing';
import { checkSize, MAX_LEVELS, MAX_ROWS } from '../limits';
import type { Row, Table } from '../source';
import { profileColumns, type Profile } from '../table/profile';
import { isClassified, type RowsRequest } from '../types';
import { CellReader, listing, TOTAL } from './cell-reader';
import { selectColumns, titleOf, type Selection } from './columns';
import { checkLevels, expandIndicators, tooManyLevels, type Category } from './indicators';
import { Levels, type Level } from './levels';
import { Responses, type Collected } from './responses';

const usedColumns = ({ features, target, weights }: Selection): number[] =>
  [...features, target, weights].filter((column) => column !== undefined);

export async function collectDense(table: Table, request: RowsRequest, block: Block): Promise<Collected> {
  const selection = selectColumns(table, request);
  const { features } = selection;
  const used = usedColumns(selection);
  const profiles = table.notation ? await profileColumns(table, used) : new Map<number, Profile>();
  const textColumns = new Set(used.filter((column) => profiles.get(column)?.isText));
  if (!request.features && features.length > 1) {
    for (const column of features.filter((column) => profiles.get(column)?.isSerial(column === 0))) {
      selection.warnings.push(
        `Column ${titleOf(table, column)} looks like a row number or an ID, but is used as a feature. If it is one, list it in "exclude".`,
      );
    }
  }
  const collector = new Collector(table, selection, request, block, textColumns);
  await table.scan((row) => collector.take(row), { block });
  return collector.finish(block.arena);
}

/** Until the end, a column of categories is one column of codes. */
class Collector {
  private readonly responses: Responses;
  private readonly cells: CellReader;
  private readonly categories: Category[] = [];
  /** The numeric features: where each is in the file, and where in the matrix. */
  private readonly sources: Int32Array;
  private readonly slots: Int32Array;
  private readonly width: number;
  private readonly pending: Level[] = [];
  private totalsRow?: string;

  constructor(
    private readonly table: Table,
    private readonly selection: Selection,
    private readonly request: RowsRequest,
    private readonly block: Block,
    textColumns: Set<number>,
  ) {
    const { features, categorical } = selection;
    this.responses = new Responses(table, selection, request, table.locate);
    this.cells = new CellReader(table, selection, request, this.responses, textColumns);
    const slots: number[] = [];
    for (const [slot, column] of features.entries()) {
      const isDeclared = categorical.has(column);
      if (!request.numericOnly && (isDeclared || textColumns.has(column)))
        this.categories.push({ slot, column, isDeclared, levels: new Levels() });
      else slots.push(slot);
    }
    this.slots = Int32Array.from(slots);
    this.sources = this.slots.map((slot) => features[slot]);
    this.width = features.length + (request.intercept ? 1 : 0);
  }

  take(row: Row): void {
    try {
      this.store(row);
    } catch (error) {
      this.refuseLeftmost(row);
      throw error;
    }
  }

  finish(arena: Arena): Collected {
    const { table, request, categories, responses } = this;
    const { features, warnings } = this.selection;
    responses.checkAnyKept();
    const rows = responses.count;
    if (this.totalsRow) warnings.push(this.totalsRow);
    for (const category of categories) warnings.push(...checkLevels(table, request, category, rows));
    const names = features.map((column) => table.names?.[column] || `column ${column + 1}`);
    if (request.intercept) names.push('intercept');
    if (categories.length > 0) {
      return {
        ...expandIndicators(this.block, rows, names, categories, request.intercept ?? false),
        ...responses.finish(arena),
      };
    }
    const values = this.block.resize(rows * this.width);
    return {
      matrix: { kind: 'dense', rows, columns: this.width, values },
      names: table.names && names,
      ...responses.finish(arena),
    };
  }

  private store(row: Row): void {
    const { sources, slots, width, cells, responses, block } = this;
    const { target, weights } = this.selection;
    const at = responses.count * width;
    if (at + width > block.values.length || responses.count === MAX_ROWS) {
      checkSize({ rows: responses.count + 1, columns: width }, { line: row.line });
      block.reserve(at + width);
    }
    const { values, offset } = row;
    const matrix = block.values;
    let isComplete = true;
    for (let index = 0; index < sources.length; index++) {
      let value = values[offset + sources[index]];
      // Only a finite number gives 0.
      if (value - value !== 0 && Number.isNaN((value = cells.number(row, sources[index])))) isComplete = false;
      matrix[at + slots[index]] = value;
    }
    if (this.request.intercept) matrix[at + width - 1] = 1;
    if (this.categories.length > 0 && !this.readLevels(row)) isComplete = false;
    const isLabel = isClassified(this.request.response);
    const response = target === undefined ? 0 : isLabel ? cells.level(row, target) : cells.number(row, target);
    const weight = weights === undefined ? 1 : cells.number(row, weights);
    if (!isComplete || Number.isNaN(response) || Number.isNaN(weight)) return responses.drop();

    if (this.categories.length > 0) this.storeLevels(row, at);
    if (Number.isNaN(values[offset])) this.watchForTotals(row.text(0), row);
    responses.keep(response, weight, row.line);
  }

  /** Cells are not read in the file's order, but of two faults in a row users expect to hear of the first. */
  private refuseLeftmost(row: Row): void {
    const levelled = new Set(this.categories.map(({ column }) => column));
    if (isClassified(this.request.response)) levelled.add(this.selection.target ?? -1);
    for (const column of usedColumns(this.selection).sort((a, b) => a - b)) {
      if (levelled.has(column)) this.cells.level(row, column);
      else this.cells.number(row, column);
    }
  }

  /** Returns whether none is missing. They get codes only once the row is kept. */
  private readLevels(row: Row): boolean {
    const { categories, pending } = this;
    for (let index = 0; index < categories.length; index++)
      pending[index] = this.cells.level(row, categories[index].column);
    return !pending.includes(NaN);
  }

  private storeLevels(row: Row, at: number): void {
    for (let index = 0; index < this.categories.length; index++) {
      const { levels, slot, column } = this.categories[index];
      const known = levels.found.length;
      const code = (this.block.values[at + slot] = levels.codeOf(this.pending[index]));
      if (code < known) continue;
      this.watchForTotals(String(this.pending[index]), row);
      if (code === MAX_LEVELS)
        throw this.table.locate(
          tooManyLevels(this.table, column),
          row.line,
          column,
          listing(this.table, this.request, 'exclude', column),
        );
    }
  }

  private watchForTotals(text: string, row: Row): void {
    if (!TOTAL.test(text)) return;
    this.totalsRow ??= `Line ${row.line} is labelled ${quote(text)}, and was read as data. If it is a row of totals, remove it.`;
  }
}
