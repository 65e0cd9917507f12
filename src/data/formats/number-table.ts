// Tables of binary or listed numbers, which come row after row or column after column.
import type { Input } from '../input';
import { locateByRow, type Row, type ScanOptions, type Table, type Visit } from '../source';

const ROWS_BETWEEN_BREATHS = 2 ** 16;

export class NumberRow implements Row {
  line = 0;
  offset = 0;
  readonly values: Float64Array;

  constructor(public length: number) {
    this.values = new Float64Array(length);
  }

  text(column: number): string {
    return String(this.values[column]);
  }
}

export const numberTable = (description: string, width: number, scan: Table['scan']): Table => ({
  kind: 'table',
  description,
  width,
  names: null,
  locate: locateByRow,
  scan,
});

/** Holds a whole matrix, in the room that its rows will take anyway, and then visits them. */
export class HeldMatrix {
  private readonly values: Float64Array;
  /** One more than the columns, for an intercept. */
  private readonly stride: number;

  constructor(
    private readonly rows: number,
    private readonly columns: number,
    options?: ScanOptions,
  ) {
    this.stride = columns + 1;
    this.values = options?.block?.reserve(rows * this.stride) ?? new Float64Array(rows * this.stride);
  }

  set(row: number, column: number, value: number): void {
    this.values[row * this.stride + column] = value;
  }

  async visitRows(visit: Visit, input: Input): Promise<void> {
    const { values, stride, columns } = this;
    const row = new NumberRow(columns);
    while (row.line < this.rows) {
      for (let column = 0; column < columns; column++) row.values[column] = values[row.line * stride + column];
      row.line++;
      if (visit(row) === false) return;
      if (row.line % ROWS_BETWEEN_BREATHS === 0) {
        await new Promise(setImmediate);
        input.checkCancelled();
      }
    }
  }
}
