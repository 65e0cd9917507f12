// NumPy's .npy, versions 1 to 3: a header that is a Python dictionary, and then the raw array.
import { DataError, quote } from '../errors';
import type { Input } from '../input';
import { checkSize, checkUnpacked, formatCount } from '../limits';
import type { Table } from '../source';
import { HeldMatrix, NumberRow, numberTable } from './number-table';

export const NPY_MAGIC = '\x93NUMPY';

type Get = (view: DataView, at: number, littleEndian: boolean) => number;

const TYPES = new Map<string, [name: string, get: Get]>([
  ['f8', ['float64', (view, at, little) => view.getFloat64(at, little)]],
  ['f4', ['float32', (view, at, little) => view.getFloat32(at, little)]],
  ['f2', ['float16', (view, at, little) => fromHalf(view.getUint16(at, little))]],
  ['i8', ['int64', (view, at, little) => Number(view.getBigInt64(at, little))]],
  ['i4', ['int32', (view, at, little) => view.getInt32(at, little)]],
  ['i2', ['int16', (view, at, little) => view.getInt16(at, little)]],
  ['i1', ['int8', (view, at) => view.getInt8(at)]],
  ['u8', ['uint64', (view, at, little) => Number(view.getBigUint64(at, little))]],
  ['u4', ['uint32', (view, at, little) => view.getUint32(at, little)]],
  ['u2', ['uint16', (view, at, little) => view.getUint16(at, little)]],
  ['u1', ['uint8', (view, at) => view.getUint8(at)]],
  ['b1', ['bool', (view, at) => view.getUint8(at)]],
]);

function fromHalf(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

interface Header {
  rows: number;
  columns: number;
  byColumns: boolean;
  typeName: string;
  get: Get;
  littleEndian: boolean;
  itemBytes: number;
  dataStart: number;
}

function readHeader(head: Buffer): Header {
  const damaged = new DataError('The header of this .npy file is damaged. Save the array again with numpy.save.');
  if (head.toString('latin1', 0, 6) !== NPY_MAGIC || head.length < 12 || ![1, 2, 3].includes(head[6])) throw damaged;
  const dataStart = head[6] === 1 ? 10 + head.readUInt16LE(8) : 12 + head.readUInt32LE(8);
  const text = head.toString('latin1', 10, dataStart);
  const type = /['"]descr['"]:\s*(?:['"]([<>|=]?)([^'"]*)['"]|\[)/.exec(text);
  const order = /['"]fortran_order['"]:\s*(True|False)/.exec(text);
  const shape = /['"]shape['"]:\s*\(([\d\s,L]*)\)/.exec(text);
  if (dataStart > head.length || !type || !order || !shape) throw damaged;

  const known = TYPES.get(type[2]);
  if (!known) {
    const held = type[2] === undefined ? 'records' : `the type ${quote(type[2])}`;
    throw new DataError(
      `The array holds ${held}, not real numbers. Convert it with .astype(float), or save it as CSV.`,
    );
  }
  const sizes = (shape[1].match(/\d+/g) ?? []).map(Number);
  if (sizes.length < 1 || sizes.length > 2) {
    throw new DataError(`The array has ${sizes.length} dimensions. Reshape it to rows and columns, or to a vector.`);
  }
  const [rows, columns = 1] = sizes;
  const [typeName, get] = known;
  const byColumns = order[1] === 'True' && columns > 1;
  return {
    rows,
    columns,
    byColumns,
    typeName,
    get,
    littleEndian: type[1] !== '>',
    itemBytes: Number(type[2][1]),
    dataStart,
  };
}

function checkLength({ rows, columns, itemBytes }: Header, bytes: number): void {
  const expected = rows * columns * itemBytes;
  if (bytes === expected) return;
  throw new DataError(
    `The header promises ${formatCount(rows)} × ${formatCount(columns)} numbers in ${formatCount(expected)} bytes, but the file holds ` +
      `${bytes < expected ? `${formatCount(bytes)}: it is cut short` : 'more'}. Save one array again with numpy.save.`,
  );
}

/** Gives each number to `take`, until that returns false. */
async function readItems(
  input: Input,
  header: Header,
  take: (value: number) => boolean | void,
  quiet?: boolean,
): Promise<void> {
  const { get, itemBytes, littleEndian } = header;
  const expected = header.rows * header.columns * itemBytes;
  let seen = -header.dataStart;
  let carried: Buffer = Buffer.alloc(0);
  for await (const chunk of input.chunks(quiet)) {
    const fresh = chunk.subarray(Math.max(0, -seen));
    if ((seen += chunk.length) > expected) break;
    const bytes = carried.length > 0 ? Buffer.concat([carried, fresh]) : fresh;
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const end = bytes.length - (bytes.length % itemBytes);
    for (let at = 0; at < end; at += itemBytes) if (take(get(view, at, littleEndian)) === false) return;
    carried = Buffer.from(bytes.subarray(end));
  }
  checkLength(header, seen);
}

export function openNpy(input: Input): Table {
  const header = readHeader(input.head);
  const { rows, columns, byColumns, typeName } = header;
  checkSize({ rows, columns });
  if (rows * columns === 0) throw new DataError('The array is empty. Save one that has rows and columns.');
  if (input.contentSize === undefined) checkUnpacked(rows * columns * header.itemBytes, input.size);
  else checkLength(header, input.contentSize - header.dataStart);

  const scanRows: Table['scan'] = (visit, options) => {
    const row = new NumberRow(columns);
    let column = 0;
    const take = (value: number): boolean | void => {
      row.values[column++] = value;
      if (column < columns) return;
      column = 0;
      row.line++;
      return visit(row);
    };
    return readItems(input, header, take, options?.quiet);
  };
  const scanColumns: Table['scan'] = async (visit, options) => {
    const matrix = new HeldMatrix(rows, columns, options);
    let item = 0;
    await readItems(
      input,
      header,
      (value) => matrix.set(item % rows, Math.floor(item++ / rows), value),
      options?.quiet,
    );
    await matrix.visitRows(visit, input);
  };
  return numberTable(
    `NumPy array (${typeName}${byColumns ? ', Fortran order' : ''})`,
    columns,
    byColumns ? scanColumns : scanRows,
  );
}
