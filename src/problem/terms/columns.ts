// The data of a formula: only the columns that it names are read.
import type { DenseMatrix } from '../../core/matrix';
import { previewFile, readRows } from '../../data/read';
import type { Names } from '../../formula/names';
import { READ_KEYS, readSettingsOf, type LoadContext } from '../context';
import type { TermOf } from '../schema';
import type { TermDraft } from './context';
import { requireRoom, toDense } from './matrix';

type Spec = TermOf<'formula'>;
type Resolve = (headings: string[]) => Names;

interface Columns {
  names: Names;
  table: DenseMatrix;
  summary?: TermDraft['data'];
}

function inline(data: Record<string, ArrayLike<number>>, resolve: Resolve, context: LoadContext): Columns {
  const [headings, lists] = [Object.keys(data), Object.values(data)];
  const rows = lists[0]?.length ?? 0;
  if (rows === 0) context.refuse(['data'], 'The data has no rows. Give each column as a list, such as "t": [1, 2].');
  const odd = lists.findIndex(({ length }) => length !== rows);
  if (odd >= 0) {
    const message = `This column has ${lists[odd].length} entries, but "${headings[0]}" has ${rows}.`;
    context.refuse(['data', headings[odd]], `${message} Make them equally long.`);
  }
  const names = resolve(headings);
  const columns = names.columns.length;
  requireRoom({ rows, columns }, context);
  const values = context.arena.f64(rows * columns);
  for (const [j, column] of names.columns.entries()) {
    for (let row = 0; row < rows; row++) values[row * columns + j] = lists[column][row];
  }
  const summary = { source: 'inline', format: 'inline', rows, columns, dropped: 0 };
  return { names, table: { kind: 'dense', rows, columns, values }, summary };
}

async function fromFile(spec: Spec, source: string, resolve: Resolve, context: LoadContext): Promise<Columns> {
  const settings = readSettingsOf(spec);
  const { used, matrix, format, encoding, dropped } = await context.read('data', source, async (file, reading) => {
    const { columns } = await previewFile(file, settings);
    const used = resolve(columns.map(({ name, number }) => name || `column${number}`));
    const features = used.columns.map((index) => columns[index].number);
    const request = { ...settings, response: 'none', features, missing: spec.missing, numericOnly: true } as const;
    return { ...(await readRows(file, request, reading)), used };
  });
  const summary = { source, format, encoding, rows: matrix.rows, columns: matrix.columns, dropped: dropped.length };
  return { names: used, table: toDense(matrix, context), summary };
}

export async function loadColumns(spec: Spec, resolve: Resolve, context: LoadContext): Promise<Columns> {
  const { data } = spec;
  if (typeof data === 'string') return fromFile(spec, data, resolve, context);
  context.refuseFileKeys(spec, READ_KEYS);
  if (data) return inline(data, resolve, context);
  return { names: resolve([]), table: { kind: 'dense', rows: 1, columns: 0, values: context.arena.f64(0) } };
}
