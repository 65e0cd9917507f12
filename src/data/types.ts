import type { Matrix, SparseMatrix } from '../core/matrix';
import type { Arena } from '../kernels/arena';

export const FORMATS = ['delimited', 'xlsx', 'libsvm', 'matrixMarket', 'npy', 'tsplib', 'orLibrary'] as const;
export type Format = (typeof FORMATS)[number];

/** By name, or by number from 1. */
export type ColumnRef = string | number;

/** A term's settings that say how its file is read. Each is detected where it is left out. */
export interface ReadSettings {
  format?: Format;
  encoding?: string;
  delimiter?: string;
  decimal?: '.' | ',';
  header?: boolean;
  sheet?: string | number;
  zeroBased?: boolean;
}

/**
 * What targets must be. `counts` are not negative. `labels` are two classes, given back as ±1. `shares` are that, or else
 * numbers s from 0 to 1, given back as 2s − 1.
 */
export type Response = 'numbers' | 'counts' | 'labels' | 'shares';

export const isClassified = (response: string): boolean => response === 'labels' || response === 'shares';

export interface RowsRequest extends ReadSettings {
  /** `none` is for points, and for a term with `targetData`. */
  response: Response | 'none';
  /** Where a response is needed and this is left out: LIBSVM's label, else the last column, with a warning. */
  target?: ColumnRef;
  features?: ColumnRef[];
  exclude?: ColumnRef[];
  weights?: ColumnRef;
  /** Columns that hold categories although they look like numbers, or have very many levels. */
  categorical?: ColumnRef[];
  /** Appends a column of ones, named "intercept". */
  intercept?: boolean;
  missing?: 'error' | 'drop';
  /** The rows have weights in another file. */
  hasWeights?: boolean;
  /** Text in a feature is an error, where otherwise it would become indicators. */
  numericOnly?: boolean;
}

export interface TargetsRequest extends ReadSettings, Pick<RowsRequest, 'missing' | 'hasWeights'> {
  response: Response;
}

export interface ReadContext {
  arena: Arena;
  onProgress?(fraction: number): void;
  signal?: AbortSignal;
}

/** What every reader says of its file. */
export interface FileFacts {
  /** For people, such as "delimited text (semicolons), gzipped". */
  format: string;
  encoding?: string;
  /** Of the file's bytes, the same as `hashFile` gives. */
  hash: string;
  warnings: string[];
}

/** The 0/1 columns of the matrix, from 0, that a column of categories became. */
export interface Indicators {
  column: string;
  variables: number[];
}

/** Arrays lie in the arena. */
export interface Rows extends FileFacts {
  matrix: Matrix;
  /** One for each column; null where the file has no names. */
  names: string[] | null;
  indicators?: Indicators[];
  targets: Float64Array | null;
  targetName?: string;
  /** The labels taken as −1 and +1. */
  labels?: [string, string];
  shares?: true;
  weights: Float64Array | null;
  /** The data rows that were dropped, from 0. */
  dropped: number[];
}

/** A `targetData` file. Under `"missing": "drop"` a missing value is NaN. */
export interface Targets extends FileFacts {
  values: Float64Array;
  labels?: [string, string];
  shares?: true;
}

/** `costs` and `uses` hold agent after agent, as in the file. They are ordinary arrays, outside the arena. */
export interface Assignment extends FileFacts {
  agents: number;
  jobs: number;
  costs: Float64Array;
  uses: Float64Array;
  capacities: Float64Array;
}

/** Row j of `columns` lists the rows that column j covers. They are ordinary arrays, outside the arena. */
export interface Cover extends FileFacts {
  costs: Float64Array;
  columns: Omit<SparseMatrix, 'values' | 'kind'>;
}

/** A small table, cell by cell, for terms that need its text. */
export interface Cells extends FileFacts {
  names: string[];
  /** `number` is NaN where the cell is not one. */
  rows: { line: number; cells: { text: string; number: number }[] }[];
}

/** A quick look at the start of a file, for completion and for "New problem from data". */
export interface Preview {
  format: Format;
  description: string;
  /** Of an OR-Library file. */
  family?: 'assignment' | 'cover';
  instances?: number;
  sheets?: string[];
  /** `name` is null without a header. `identifier` is text with nearly one level a row, or a row number. */
  columns: {
    name: string | null;
    number: number;
    kind: 'number' | 'text' | 'identifier';
    levels: number;
    missing: boolean;
    examples: string[];
  }[];
}
