// The ways to read a data file. All throw DataError for bad input, and the signal's reason when cancelled.
import { ArenaFullError } from '../kernels/arena';
import { DataError, plural } from './errors';
import { parseAssignment, parseCover, readNumbers, type NumberStream } from './formats/or-library';
import { Block } from './growing';
import type { Control } from './input';
import { formatCount, MAX_TEXT_CELLS } from './limits';
import { factsOf, openFile, openSource, type DataFile } from './open';
import { usableColumns } from './rows/columns';
import { collectDense } from './rows/dense';
import type { Collected } from './rows/responses';
import { collectSparse } from './rows/sparse';
import type { Source } from './source';
import { asColumn } from './table/transpose';
import type {
  Assignment,
  Cells,
  Cover,
  ReadContext,
  ReadSettings,
  Rows,
  RowsRequest,
  Targets,
  TargetsRequest,
} from './types';

export { previewFile } from './preview';

async function collect(source: Source, request: RowsRequest, { arena }: ReadContext): Promise<Collected> {
  const block = new Block(arena);
  try {
    if (source.kind === 'table') return await collectDense(source, request, block);
    return collectSparse(await source.load(block), request, block);
  } catch (error) {
    arena.free(block.values);
    throw error instanceof ArenaFullError ? new DataError(error.message) : error;
  }
}

export async function readRows(path: string, request: RowsRequest, context: ReadContext): Promise<Rows> {
  const file = await openFile(path, request, context);
  const source = await openSource(file, request);
  const rows = await collect(source, request, context);
  if (rows.matrix.columns === 0) {
    throw new DataError(
      `No column is left as a feature. The file was read as ${source.description}; if its columns are split wrongly, set "delimiter". ` +
        'Otherwise check "features" and "exclude", or set "intercept": true.',
    );
  }
  return { ...rows, ...(await factsOf(file, source.description, rows.warnings)) };
}

export async function readTargets(path: string, request: TargetsRequest, context: ReadContext): Promise<Targets> {
  const file = await openFile(path, request, context);
  const opened = await openSource(file, { ...request, isVector: true });
  const source = opened.kind === 'table' ? await asColumn(opened) : opened;
  const columns = source.kind === 'table' ? usableColumns(source) : undefined;
  const width = columns?.length ?? source.width;
  if (width !== undefined && width > 1) {
    throw new DataError(
      `A file of targets must have one column, but this has ${plural(width, 'column')} (it was read as ${source.description}). Save the targets alone, or if they have decimal commas, set "decimal": ",".`,
    );
  }
  const target = width === undefined ? undefined : (columns?.[0] ?? 0) + 1;
  const { targets, labels, shares, dropped, warnings } = await collect(
    source,
    { ...request, target, features: [] },
    context,
  );
  const kept = targets as Float64Array;
  const values = context.arena.f64(kept.length + dropped.length);
  for (let row = 0, gaps = 0; row < values.length; row++) {
    if (dropped[gaps] === row) gaps++;
    values[row] = dropped[gaps - 1] === row ? NaN : kept[row - gaps];
  }
  context.arena.free(kept);
  return { values, labels, shares, ...(await factsOf(file, source.description, warnings)) };
}

async function readOrLibrary(
  path: string,
  settings: ReadSettings,
  control: Control,
): Promise<[DataFile, NumberStream]> {
  const file = await openFile(path, settings, control, 'orLibrary');
  if (file.format !== 'orLibrary') {
    throw new DataError(
      `This term needs an OR-Library file, which holds only numbers, but this file's format is "${file.format}".`,
    );
  }
  return [file, await readNumbers(file.text)];
}

export async function readAssignment(
  path: string,
  settings: ReadSettings & { instance?: number },
  control: Control,
): Promise<Assignment> {
  const [file, numbers] = await readOrLibrary(path, settings, control);
  const { description, ...problem } = parseAssignment(numbers, settings.instance, (message) =>
    file.input.warn(message),
  );
  return { ...problem, ...(await factsOf(file, description)) };
}

export async function readCover(path: string, settings: ReadSettings, control: Control): Promise<Cover> {
  const [file, numbers] = await readOrLibrary(path, settings, control);
  const { description, ...problem } = parseCover(numbers);
  return { ...problem, ...(await factsOf(file, description)) };
}

/** Without a header, the names are `column 1`, `column 2`, … */
export async function readCells(path: string, settings: ReadSettings, control: Control): Promise<Cells> {
  const file = await openFile(path, settings, control);
  const table = await openSource(file, settings);
  if (table.kind !== 'table')
    throw new DataError(`This term needs a table, but the file is ${table.description}. Save it as CSV.`);
  const names = table.names ?? Array.from({ length: table.width }, (_, column) => `column ${column + 1}`);
  const rows: Cells['rows'] = [];
  await table.scan((row) => {
    if ((rows.length + 1) * table.width > MAX_TEXT_CELLS) {
      throw table.locate(
        `The table is past this term's limit of ${formatCount(MAX_TEXT_CELLS)} cells. Use fewer rows.`,
        row.line,
      );
    }
    const cells = names.map((_, column) => {
      const [text, plain] = [row.text(column), row.values[row.offset + column]];
      const number = Number.isNaN(plain) ? (table.notation?.parse(text) ?? NaN) : plain;
      return { text, number: Number.isFinite(number) ? number : NaN };
    });
    rows.push({ line: row.line, cells });
  });
  return { names, rows, ...(await factsOf(file, table.description)) };
}
