// Splits any text format into rows of cells, with the `parse` kernel. Numbers never become strings on the way.
import { Arena } from '../../kernels/arena';
import { loadKernel, type Kernels } from '../../kernels/load';
import { DataError } from '../errors';
import { formatBytes, formatCount, MAX_LINE_BYTES, MAX_VARIABLES } from '../limits';
import type { Row, Visit } from '../source';
import type { TextFile } from './text-file';

export interface Dialect {
  /** Runs of spaces and tabs part the cells. */
  spaces?: boolean;
  /** Each of these parts two cells. */
  separator?: string;
  decimal?: '.' | ',';
  quotes?: boolean;
  /** With `spaces`, it starts a comment that runs to the end of the line. */
  comment?: string;
}

// These are the kernel's classes of byte.
const [PADDING, ENDS_CELL, SEPARATOR, LINE_END, QUOTE, COMMENT] = [1, 2, 4, 8, 16, 32];
const [LF, CR, SPACE] = [10, 13, 32];
/** Few enough to stay in the cache. */
const BATCH_CELLS = 2 ** 14;
/** LIBSVM has two cells to a variable. */
const MAX_LINE_CELLS = 2 * MAX_VARIABLES + 4;
const PLAIN_NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?$/i;

/** The scanners have a memory of their own, so that the matrix stays the last block of the problem's arena. */
let workspace: { arena: Arena; kernel: Kernels['parse']; powers: Float64Array } | undefined;

function createWorkspace(): NonNullable<typeof workspace> {
  const arena = new Arena();
  const [exact, least, greatest] = [23, -342, 308];
  const powers = arena.f64(exact + greatest - least + 1);
  for (let power = 0; power < exact; power++) powers[power] = Number(`1e${power}`);
  const leadingBits = new BigUint64Array(powers.buffer, powers.byteOffset + 8 * exact, powers.length - exact);
  for (let power = least; power <= greatest; power++) {
    const five = 5n ** BigInt(Math.abs(power));
    const bits = BigInt(five.toString(2).length);
    leadingBits[power - least] = power < 0 ? (1n << (63n + bits)) / five : (five << 64n) >> bits;
  }
  return { arena, kernel: loadKernel('parse', arena), powers };
}

function classify(classes: Uint8Array, { spaces, separator, quotes, comment }: Dialect): void {
  classes.fill(spaces ? PADDING | ENDS_CELL : PADDING, 0, SPACE + 1);
  classes[LF] = classes[CR] = LINE_END | ENDS_CELL;
  if (separator) classes[separator.charCodeAt(0)] = SEPARATOR | ENDS_CELL;
  if (comment) classes[comment.charCodeAt(0)] = COMMENT | ENDS_CELL;
  if (quotes) for (const mark of Buffer.from(`"'`)) classes[mark] = QUOTE;
}

/** It is also the row that it has reached. */
export class Scanner implements Row {
  line = 0;
  length = 0;
  offset = 0;
  values: Float64Array;
  private readonly space = (workspace ??= createWorkspace());
  private readonly classes = this.space.arena.u8(256);
  private spans = this.space.arena.u32(2 * BATCH_CELLS);
  private records = this.space.arena.u32(2 * BATCH_CELLS);
  private storage = this.space.arena.u8(0);
  /** The text that has arrived and is not yet scanned. */
  private pending: Buffer = Buffer.alloc(0);
  private nextLine = 1;

  private constructor(
    private readonly file: TextFile,
    private readonly dialect: Dialect,
  ) {
    this.values = this.space.arena.f64(BATCH_CELLS);
    classify(this.classes, dialect);
  }

  /** Visits every line that is not blank. */
  static async scan(file: TextFile, dialect: Dialect, visit: Visit<Scanner>, quiet?: boolean): Promise<void> {
    const scanner = new Scanner(file, dialect);
    try {
      for await (const chunk of file.chunks(quiet)) if (!scanner.take(chunk, false, visit)) return;
      scanner.take(Buffer.of(LF), true, visit);
    } finally {
      scanner.space.arena.free(scanner.classes, scanner.values, scanner.spans, scanner.records, scanner.storage);
    }
  }

  text(column: number): string {
    const start = this.edge(column, 0);
    const text = this.file.decode(this.pending, start, this.edge(column, 1)).trim();
    if (!this.isQuoted(column)) return text;
    const mark = String.fromCharCode(this.pending[start - 1]);
    return text.replaceAll(mark + mark, mark);
  }

  isQuoted(column: number): boolean {
    return this.classes[this.pending[this.edge(column, 0) - 1]] === QUOTE;
  }

  /** For formats that write numbers as C or Fortran does. NaN where the cell is not one. */
  number(column: number): number {
    const value = this.values[this.offset + column];
    if (value === value) return value;
    const text = this.text(column);
    return PLAIN_NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : NaN;
  }

  endsAtSeparator(column: number): boolean {
    return (this.classes[this.pending[this.edge(column, 1)]] & SEPARATOR) !== 0;
  }

  /** Where a cell starts (0) or ends (1) in the pending text. */
  private edge(column: number, side: 0 | 1): number {
    return this.spans[2 * (this.offset + column) + side] - this.pending.byteOffset;
  }

  /** Returns whether to go on. */
  private take(chunk: Buffer, isLast: boolean, visit: Visit<Scanner>): boolean {
    const { arena, kernel, powers } = this.space;
    const pending = this.append(chunk);
    // A CR at the very end may be half of a CRLF.
    const afterLf = pending.lastIndexOf(LF) + 1;
    const end = afterLf + pending.subarray(afterLf, -1).lastIndexOf(CR) + 1;
    this.file.inspect(pending.subarray(0, end));
    const point = (this.dialect.decimal ?? '.').charCodeAt(0);
    let done = 0;
    for (let full = true; full;) {
      const { values, spans, records } = this;
      const text = [pending.byteOffset + done, pending.byteOffset + end, isLast] as const;
      const outputs = [values.byteOffset, spans.byteOffset, records.byteOffset, values.length] as const;
      const count = kernel.scan(...text, this.classes.byteOffset, point, powers.byteOffset, ...outputs);
      const firstLine = this.nextLine;
      this.nextLine += kernel.lines.value;
      done = (kernel.position.value >>> 0) - pending.byteOffset;
      full = kernel.full.value !== 0;
      if (!this.visitRecords(count, firstLine, visit)) return false;
      if (full && count === 0) this.widen(arena);
    }
    pending.copyWithin(0, done);
    this.pending = pending.subarray(0, pending.length - done);
    return true;
  }

  private visitRecords(count: number, firstLine: number, visit: Visit<Scanner>): boolean {
    const { records } = this;
    for (let record = 0, offset = 0; record < count; offset = records[2 * record++]) {
      this.offset = offset;
      this.length = records[2 * record] - offset;
      this.line = firstLine + records[2 * record + 1];
      if (visit(this) === false) return false;
    }
    return true;
  }

  private append(chunk: Buffer): Buffer {
    const kept = this.pending.length;
    if (kept > MAX_LINE_BYTES) this.refuseLine(formatBytes(MAX_LINE_BYTES));
    const length = kept + chunk.length;
    if (length > this.storage.length) this.storage = this.space.arena.resize(this.storage, Math.ceil(1.5 * length));
    this.storage.set(chunk, kept);
    return (this.pending = Buffer.from(this.storage.buffer, this.storage.byteOffset, length));
  }

  /** Makes room for a line with very many cells. */
  private widen(arena: Arena): void {
    if (this.values.length === MAX_LINE_CELLS) this.refuseLine(`${formatCount(MAX_VARIABLES)} columns`);
    const cells = Math.min(MAX_LINE_CELLS, 4 * this.values.length);
    this.values = arena.resize(this.values, cells);
    this.spans = arena.resize(this.spans, 2 * cells);
    this.records = arena.resize(this.records, 2 * cells);
  }

  private refuseLine(limit: string): never {
    throw new DataError(`This line is past the limit of ${limit}. Each row needs a line of its own.`, {
      line: this.nextLine,
    });
  }
}
