// OR-Library's generalized assignment and set covering files: a stream of numbers in which line ends mean nothing.
import { DataError, plural, quote } from '../errors';
import { Growing } from '../growing';
import { checkSize, formatCount } from '../limits';
import { groupBy } from '../rows/entries';
import { Scanner } from '../text/scanner';
import type { TextFile } from '../text/text-file';
import type { Assignment, Cover, FileFacts } from '../types';

type Parsed<T> = Omit<T, keyof FileFacts> & { description: string };

export interface NumberStream {
  values: Float64Array;
  /** The line of each number. */
  lines: Uint32Array;
}

/** Only numbers, with one or two of them on the first line, in lines of unequal length. */
export function mayBeOrLibrary(lines: string[]): boolean {
  const lengths = lines.slice(0, 50).map((line) => (/^[\d\s.-]+$/.test(line) ? line.split(/\s+/).length : NaN));
  return lengths[0] <= 2 && !lengths.includes(NaN) && new Set(lengths).size > 1;
}

export async function readNumbers(text: TextFile): Promise<NumberStream> {
  const [values, lines] = [new Growing(Float64Array), new Growing(Uint32Array)];
  await Scanner.scan(text, { spaces: true, comment: '#' }, (row) => {
    for (let cell = 0; cell < row.length; cell++) {
      const value = row.number(cell);
      if (!Number.isFinite(value)) {
        throw new DataError(
          `${quote(row.text(cell))} is not a number. An OR-Library file holds only numbers, parted by spaces.`,
          { line: row.line, column: cell + 1 },
        );
      }
      values.push(value);
      lines.push(row.line);
    }
    checkSize({ rows: 0, columns: 0, nonzeros: values.length }, { line: row.line });
  });
  return { values: values.view(), lines: lines.view() };
}

class Cursor {
  position = 0;

  constructor(private readonly stream: NumberStream) {}

  get line(): number {
    return this.stream.lines[Math.min(this.position, this.stream.lines.length - 1)];
  }

  take(count: number, what: string): Float64Array {
    const left = this.stream.values.length - this.position;
    if (count > left) {
      const line = this.stream.lines.at(-1);
      throw new DataError(
        `The file ends too soon: ${formatCount(count)} more ${count === 1 ? 'number' : 'numbers'} must follow for ${what}, and ${formatCount(left)} did. ` +
          'It is cut short, or the sizes at its start are wrong.',
        { line },
      );
    }
    return this.stream.values.subarray(this.position, (this.position += count));
  }

  whole(what: string, least: number, most = Infinity): number {
    const value = this.stream.values[this.position] ?? this.take(1, what)[0];
    if (!Number.isInteger(value) || value < least || value > most) {
      const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
      throw new DataError(`Here ${what} must be a whole number, ${range}, but it is ${value}.`, { line: this.line });
    }
    this.position++;
    return value;
  }

  checkEnd(): void {
    const left = this.stream.values.length - this.position;
    if (left === 0) return;
    throw new DataError(
      `The problem ends here, but the file has ${plural(left, 'more number')}. Check the sizes at its start.`,
      { line: this.line },
    );
  }
}

/** The first reading that fits the numbers. If none does, the fault of the first, which is the likeliest. */
function firstThatFits<T>(readings: (() => T)[]): T | DataError {
  const faults: DataError[] = [];
  for (const read of readings) {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      faults.push(error);
    }
  }
  return faults[0];
}

function findAssignments(stream: NumberStream): Omit<Assignment, keyof FileFacts>[] | DataError {
  const read = (isCounted: boolean) => () => {
    const cursor = new Cursor(stream);
    const problems = [];
    for (let left = isCounted ? cursor.whole('the number of problems', 1) : 1; left > 0; left--) {
      const [agents, jobs] = [cursor.whole('the number of agents', 1), cursor.whole('the number of jobs', 1)];
      const size = `${plural(agents, 'agent')} and ${plural(jobs, 'job')}`;
      const [costs, uses] = ['costs', 'resource uses'].map((part) =>
        cursor.take(agents * jobs, `the ${part} of ${size}`),
      );
      problems.push({ agents, jobs, costs, uses, capacities: cursor.take(agents, 'the capacities') });
    }
    cursor.checkEnd();
    return problems;
  };
  const startsWithCount = stream.lines[0] !== stream.lines[1];
  return firstThatFits([read(startsWithCount), read(!startsWithCount)]);
}

/** The pairs of a row and a column that covers it, from 0, with the columns' costs. */
function readIncidences(stream: NumberStream, byColumns: boolean): Parsed<Cover> {
  const cursor = new Cursor(stream);
  const [rows, columns] = [cursor.whole('the number of rows', 1), cursor.whole('the number of columns', 1)];
  checkSize({ rows: columns, columns: rows, nonzeros: 0 }, { line: stream.lines[0] });
  const [costs, rowOf, columnOf] = [new Growing(Float64Array), new Growing(Uint32Array), new Growing(Uint32Array)];
  if (!byColumns) for (const cost of cursor.take(columns, 'the costs')) costs.push(cost);
  const [own, other, lists, most] = byColumns ? [columnOf, rowOf, columns, rows] : [rowOf, columnOf, rows, columns];
  const [count, item] = byColumns
    ? ["the count of a column's rows", 'a row']
    : ["the count of a row's columns", 'a column'];
  for (let list = 0; list < lists; list++) {
    if (byColumns) costs.push(cursor.take(1, "a column's cost")[0]);
    for (let left = cursor.whole(count, 0); left > 0; left--) {
      other.push(cursor.whole(item, 1, most) - 1);
      own.push(list);
    }
  }
  cursor.checkEnd();
  return {
    description: `OR-Library set covering (by ${byColumns ? 'columns' : 'rows'})`,
    costs: costs.view(),
    columns: { rows: columns, columns: rows, ...listRows(columns, columnOf.view(), rowOf.view()) },
  };
}

/** For each column its rows, rising and each once. */
function listRows(
  columns: number,
  columnOf: Uint32Array,
  rowOf: Uint32Array,
): { starts: Uint32Array; indices: Uint32Array } {
  const indices = new Uint32Array(rowOf.length);
  const starts = groupBy(columnOf, columns, (entry, place) => (indices[place] = rowOf[entry]));
  let count = 0;
  for (let column = 0, start = 0; column < columns; starts[++column] = count) {
    const rows = indices.subarray(start, (start = starts[column + 1])).sort();
    for (let entry = 0, previous = -1; entry < rows.length; entry++) {
      if (rows[entry] !== previous) indices[count++] = previous = rows[entry];
    }
  }
  return { starts, indices: indices.subarray(0, count) };
}

function findCover(stream: NumberStream): Parsed<Cover> | DataError {
  // A small file may fit both layouts. By columns, a line is a cost, a count and that many rows.
  const { values, lines } = stream;
  let [start, columns] = [2, 0];
  for (; columns < 3 && Number.isInteger(values[start + 1]) && values[start + 1] >= 0; columns++) {
    const end = start + 2 + values[start + 1];
    if (lines[end - 1] !== lines[start] || lines[end] === lines[start]) break;
    start = end;
  }
  const byColumns = columns >= Math.min(3, values[1]);
  return firstThatFits([byColumns, !byColumns].map((layout) => () => readIncidences(stream, layout)));
}

export function parseAssignment(
  stream: NumberStream,
  instance: number | undefined,
  warn: (message: string) => void,
): Parsed<Assignment> {
  const problems = findAssignments(stream);
  if (problems instanceof DataError) {
    if (findCover(stream) instanceof DataError) throw problems;
    throw new DataError('This is a set covering file, not an assignment file. Use the term "setCoverDual".');
  }
  const problem = problems[(instance ?? 1) - 1];
  const holds = `The file holds ${plural(problems.length, 'problem')}`;
  if (!problem)
    throw new DataError(`${holds}, so there is no instance ${instance}. They count from 1.`, { setting: ['instance'] });
  if (problems.length === 1) return { ...problem, description: 'OR-Library assignment' };
  if (instance === undefined) warn(`${holds}, and the first was taken. Set "instance" to choose.`);
  return { ...problem, description: `OR-Library assignment (problem ${instance ?? 1} of ${problems.length})` };
}

export function parseCover(stream: NumberStream): Parsed<Cover> {
  const cover = findCover(stream);
  if (!(cover instanceof DataError)) return cover;
  if (findAssignments(stream) instanceof DataError) throw cover;
  throw new DataError('This is an assignment file, not a set covering file. Use the term "assignmentDual".');
}

/** Undefined where the numbers fit neither family. */
export function identifyFamily(
  stream: NumberStream,
): { family: 'assignment' | 'cover'; description: string; instances?: number } | undefined {
  const problems = findAssignments(stream);
  if (!(problems instanceof DataError))
    return { family: 'assignment', description: 'OR-Library assignment', instances: problems.length };
  const cover = findCover(stream);
  return cover instanceof DataError ? undefined : { family: 'cover', description: cover.description };
}
