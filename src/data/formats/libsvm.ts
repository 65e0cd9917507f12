// Lines of `label index:value index:value …`, with SVMlight's `qid:` and comments.
import { DataError, quote } from '../errors';
import { Growing, type Block } from '../growing';
import { checkSize } from '../limits';
import { sortEntries } from '../rows/entries';
import type { SparseData, SparseSource } from '../source';
import { isMissingNumber } from '../table/cells';
import { Scanner } from '../text/scanner';
import type { TextFile } from '../text/text-file';
import type { ReadSettings } from '../types';

export function looksLikeLibsvm(lines: string[]): boolean {
  const rows = lines.map((line) => line.replace(/#.*/, '').trim().split(/\s+/)).filter(([label]) => label !== '');
  const withFeatures = rows.filter((tokens) => tokens.length > 1);
  // A time of day, as in "2024-01-31 12:30", is no feature.
  const isRow = ([label, ...pairs]: string[]): boolean =>
    !/\d[-/]\d|;/.test(label) &&
    2 * pairs.filter((pair) => /^(-?\d+|qid):([^:,;]*|-?\d+,\d+)$/.test(pair)).length > pairs.length;
  return 2 * withFeatures.filter(isRow).length >= Math.max(1, withFeatures.length);
}

export function openLibsvm(text: TextFile, settings: ReadSettings): SparseSource {
  const source: SparseSource = {
    kind: 'sparse',
    description: 'LIBSVM',
    async load(block) {
      const reader = new Reader(block, settings.zeroBased);
      await Scanner.scan(text, { spaces: true, separator: ':', comment: '#' }, (row) => reader.take(row));
      if (reader.isZeroBased) source.description = 'LIBSVM (indices from 0)';
      return reader.finish();
    },
  };
  return source;
}

class Reader {
  private readonly starts = new Growing(Uint32Array);
  private readonly indices = new Growing(Uint32Array);
  private readonly lines = new Growing(Uint32Array);
  private readonly labels: (number | string)[] = [];
  private greatest = -1;
  private usesZero = false;

  constructor(
    private readonly block: Block,
    private readonly zeroBased?: boolean,
  ) {
    this.starts.push(0);
  }

  get isZeroBased(): boolean {
    return this.zeroBased ?? this.usesZero;
  }

  take(row: Scanner): void {
    const { indices } = this;
    const start = indices.length;
    const hasLabel = !row.endsAtSeparator(0);
    if (hasLabel && row.length === 1 && row.text(0).startsWith('```')) return;
    this.labels.push(hasLabel ? readLabel(row) : '');
    this.lines.push(row.line);
    const values = this.block.reserve(start + (row.length >> 1));
    let isSorted = true;
    for (let cell = hasLabel ? 1 : 0, previous = -1; cell < row.length; cell += 2) {
      if (!row.endsAtSeparator(cell) || cell + 1 === row.length || row.endsAtSeparator(cell + 1)) {
        throw new DataError(
          `${quote(row.text(cell))} does not begin a pair such as 3:0.5. Write each feature as index:value.`,
          { line: row.line },
        );
      }
      const index = row.values[row.offset + cell];
      if (Number.isNaN(index) && row.text(cell) === 'qid') continue;
      if (!(index >= 1 && index <= this.greatest && Number.isInteger(index))) this.admit(index, row, cell);
      if (index <= previous) isSorted = false;
      values[indices.length] = readValue(row, cell + 1);
      indices.push((previous = index));
    }
    const repeated = isSorted ? undefined : sortEntries(indices.view(), values, start, indices.length);
    if (repeated !== undefined)
      throw new DataError(`The index ${repeated} is repeated on this line. Keep one of its values.`, {
        line: row.line,
      });
    this.starts.push(indices.length);
    if (this.labels.length % 1024 === 0)
      checkSize({ rows: this.labels.length, columns: 0, nonzeros: indices.length }, { line: row.line });
  }

  finish(): SparseData {
    const [indices, lines] = [this.indices.view(), this.lines.view()];
    const first = this.isZeroBased ? 0 : 1;
    if (first === 1) for (let entry = 0; entry < indices.length; entry++) indices[entry]--;
    return {
      columns: Math.max(0, this.greatest + 1 - first),
      starts: this.starts.view(),
      indices,
      labels: this.labels,
      locate: (message, row, _column, more) => new DataError(message, { line: lines[row - 1], ...more }),
    };
  }

  /** Checks an index that is 0, greater than any before, or no index at all. */
  private admit(index: number, row: Scanner, cell: number): void {
    const { line } = row;
    if (!Number.isInteger(index) || index < 0) {
      throw new DataError(`${quote(row.text(cell))} is not an index. Indices are whole numbers, from 1 or from 0.`, {
        line,
      });
    }
    if (index === 0 && this.zeroBased === false) {
      throw new DataError('Here is an index 0, but "zeroBased" is false. Set it to true.', {
        line,
        cure: { key: 'zeroBased', value: true },
      });
    }
    checkSize({ rows: 1, columns: index, nonzeros: 0 }, { line });
    this.usesZero ||= index === 0;
    this.greatest = Math.max(this.greatest, index);
  }
}

function readLabel(row: Scanner): number | string {
  const value = row.number(0);
  if (Number.isFinite(value)) return value;
  const text = row.text(0);
  if (isMissingNumber(text) || (/^\p{L}/u.test(text) && !/^inf(inity)?$/i.test(text))) return text;
  const cause = /^\d+(,\d+)+$/.test(text)
    ? 'is a list of labels. Give each row one label'
    : 'is not a label. Write a finite number or a word';
  throw new DataError(`${quote(text)} ${cause}.`, { line: row.line });
}

/** NaN where the value is missing. Matrix Market files write theirs in the same way. */
export function readValue(row: Scanner, cell: number): number {
  const value = row.number(cell);
  if (Number.isFinite(value) || isMissingNumber(row.text(cell))) return value;
  throw new DataError(`${quote(row.text(cell))} is not a finite number. Correct it.`, { line: row.line });
}
