import { locateByRow, type Row, type Table } from '../source';
import { textsOf } from './cells';

/** A vector may be saved as one long row. Any other table is given back as it is. */
export async function asColumn(table: Table): Promise<Table> {
  if (table.width === 1 || table.names) return table;
  const rows: { values: Float64Array; texts: string[] }[] = [];
  const keep = (row: Row): boolean =>
    rows.push({ values: row.values.slice(row.offset, row.offset + row.length), texts: textsOf(row) }) < 2;
  await table.scan(keep, { quiet: true });
  if (rows.length !== 1) return table;
  const [{ values, texts }] = rows;
  const scan: Table['scan'] = async (visit) => {
    texts.every((text, offset) => visit({ line: offset + 1, length: 1, values, offset, text: () => text }) !== false);
  };
  return { ...table, width: 1, unused: [], firstRow: undefined, locate: locateByRow, scan };
}
