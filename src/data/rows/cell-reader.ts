// Reads the cells of a table that are not plain numbers, and explains those that cannot be used.
import { quote, type DataError, type DataFault } from '../errors';
import type { Row, Table } from '../source';
import { isMissingNumber, isMissingText } from '../table/cells';
import type { RowsRequest } from '../types';
import { referenceTo, titleOf, type Selection } from './columns';
import type { Level } from './levels';
import type { Responses } from './responses';

export const TOTAL = /^((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totaal|totale|合计|合計|итого):?$/i;

/** The cure that adds a column to one of the term's lists. */
export function listing(table: Table, request: RowsRequest, key: 'exclude' | 'categorical', column: number): DataFault {
  return { cure: { key, value: [...(request[key] ?? []), referenceTo(table, column)] } };
}

/** Both methods give NaN for a missing value, where such rows are dropped. */
export class CellReader {
  constructor(
    private readonly table: Table,
    private readonly selection: Selection,
    private readonly request: RowsRequest,
    private readonly responses: Responses,
    private readonly textColumns: Set<number>,
  ) {}

  number(row: Row, column: number): number {
    const plain = row.values[row.offset + column];
    if (plain - plain === 0) return plain;
    const text = row.text(column);
    const value = this.table.notation?.parse(text) ?? Number(text || NaN);
    if (Number.isFinite(value)) return value;
    if (isMissingNumber(text)) return this.missing(text, row, column);
    throw this.refuse(text, value, row, column);
  }

  /** In a column of numbers a level is a value, so that 1 and 1.0 are one. */
  level(row: Row, column: number): Level {
    const isText = this.textColumns.has(column);
    const plain = row.values[row.offset + column];
    if (!isText && plain - plain === 0) return plain;
    const text = row.text(column);
    if (isText ? isMissingText(text) : isMissingNumber(text)) return this.missing(text, row, column);
    const value = isText ? NaN : (this.table.notation?.parse(text) ?? NaN);
    return Number.isFinite(value) ? value : text;
  }

  private missing(text: string, row: Row, column: number): number {
    if (this.request.missing !== 'drop' && TOTAL.test(row.text(0))) {
      throw this.table.locate(
        `This row is labelled ${quote(row.text(0))} and has a missing value. If it is a row of totals, remove it.`,
        row.line,
        column,
      );
    }
    this.responses.noteMissing(text, row.line, column);
    return NaN;
  }

  private refuse(text: string, value: number, row: Row, column: number): DataError {
    const { table, request, selection } = this;
    const fail = (message: string, fault?: DataFault): DataError => table.locate(message, row.line, column, fault);
    const cell = `${quote(text)} in column ${titleOf(table, column)}`;
    if (!Number.isNaN(value))
      return fail(`${cell} is infinite, or too large for a double. Correct it, or write NA and set "missing": "drop".`);
    const explained = table.notation?.explain(text);
    if (explained) return fail(explained.message, explained.fault);
    if (TOTAL.test(text)) return fail(`${cell} is not a number. If this is a row of totals, remove it.`);
    if (text.startsWith('='))
      return fail(`${cell} is a formula with no stored result. Open the file in a spreadsheet program, and save it.`);
    if (this.textColumns.has(column)) {
      if (column === selection.target) {
        return fail(
          `The target must hold numbers, but there is ${cell}. Choose another "target", or for two classes a hinge or logistic loss.`,
        );
      }
      if (column === selection.weights)
        return fail(`The weights must be numbers, but there is ${cell}. Choose another column for "weights".`);
      return fail(
        `This term needs numbers, but there is ${cell}. List the column in "exclude", or choose "features".`,
        listing(table, request, 'exclude', column),
      );
    }
    if (table.firstRow && this.responses.count === 0 && table.firstRow[column] === text) {
      return fail(`${cell} is not a number. Correct it, or set "header": true if this line is the header.`, {
        cure: { key: 'header', value: true },
      });
    }
    const mayBeCategories = selection.features.includes(column) && !request.numericOnly;
    const otherwise = mayBeCategories ? ', or list the column in "categorical" or "exclude"' : '';
    return fail(`${cell} is not a number, unlike the rest of the column. Correct it${otherwise}.`);
  }
}
