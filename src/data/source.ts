// What a format's reader gives: a table that is read row by row, or a sparse matrix.
import { DataError, type DataFault } from './errors';
import type { Block } from './growing';
import type { ReadSettings } from './types';

export interface OpenSettings extends ReadSettings {
  /** One column is expected. */
  isVector?: boolean;
}

/** Valid only during the call that receives it. Columns count from 0. */
export interface Row {
  line: number;
  length: number;
  /** A cell is at `offset + column`. It is NaN unless it is a plain number; its text may still be a number. */
  values: Float64Array;
  offset: number;
  text(column: number): string;
  isQuoted?(column: number): boolean;
}

/** Returns `false` to stop. */
export type Visit<T extends Row = Row> = (row: T) => boolean | void;

export interface ScanOptions {
  /** Reports no progress. */
  quiet?: boolean;
  /** Room for a file that must be held whole. A visitor may write `width + 1` values there for each row it has seen. */
  block?: Block;
}

/** Makes the error for a fault at a row's `line`, and a column from 0. */
export type Locate = (message: string, line: number, column?: number, more?: DataFault) => DataError;

export interface Columns {
  width: number;
  names: string[] | null;
  /** Row names and empty columns, which are used only if they are asked for. */
  unused?: number[];
  /** The first row, where it might be a header after all. */
  firstRow?: string[];
}

interface SourceBase {
  /** For people, such as "delimited text (semicolons)". */
  description: string;
}

export interface Table extends SourceBase, Columns {
  kind: 'table';
  sheets?: string[];
  /** Present where cells may hold text. It gives NaN for what is not a number. */
  notation?: { parse(text: string): number; explain(text: string): { message: string; fault: DataFault } | undefined };
  locate: Locate;
  /** Every row has at least `width` cells. */
  scan(visit: Visit, options?: ScanOptions): Promise<void>;
}

/** Compressed rows, by strictly rising column. The values are in a `Block`, and NaN where they are missing. */
export interface SparseData {
  columns: number;
  starts: Uint32Array;
  indices: Uint32Array;
  /** LIBSVM's, which stand beside the columns. */
  labels?: (number | string)[];
  /** Its `line` is the row's number, from 1. */
  locate: Locate;
}

export interface SparseSource extends SourceBase {
  kind: 'sparse';
  /** Where the file states it. */
  width?: number;
  load(block: Block): Promise<SparseData>;
}

export type Source = Table | SparseSource;

export const locateByLine =
  (skippedColumns = 0): Locate =>
  (message, line, column, more) =>
    new DataError(message, { line, ...(column !== undefined && { column: column + skippedColumns + 1 }), ...more });

/** For files in which a row is not a line. */
export const locateByRow: Locate = (message, row, _column, more) => new DataError(`Row ${row}: ${message}`, more);
