import { Arena } from '../kernels/arena';
import { identifyFamily, readNumbers } from './formats/or-library';
import { Block } from './growing';
import { describe, openFile, openSource, type DataFile } from './open';
import type { Source, Table } from './source';
import { profileColumns } from './table/profile';
import type { Preview, ReadSettings } from './types';

const MOST_COLUMNS = 2000;
const EXAMPLES = 3;
const SAMPLE = { rows: 20_000, cells: 200_000, leastRows: 20 };
/** A LIBSVM file does not state its width. Up to this size, it is read to find out. */
const QUICKLY_READ_BYTES = 2 ** 22;

export async function previewFile(path: string, settings: ReadSettings = {}): Promise<Preview> {
  const file = await openFile(path, settings, {});
  const { format } = file;
  if (format === 'orLibrary') {
    const { description = 'OR-Library', ...family } = identifyFamily(await readNumbers(file.text)) ?? {};
    return { format, description: describe(file, description), ...family, columns: [] };
  }
  const source = await openSource(file, settings);
  const columns =
    source.kind === 'table' && source.notation ? await profiledColumns(source) : await numberedColumns(file, source);
  return {
    format,
    description: describe(file, source.description),
    sheets: source.kind === 'table' ? source.sheets : undefined,
    columns,
  };
}

const firstColumns = (width: number): number[] => [...Array(Math.min(width, MOST_COLUMNS)).keys()];

async function profiledColumns(table: Table): Promise<Preview['columns']> {
  const profiles = await profileColumns(table, firstColumns(table.width), SAMPLE);
  return [...profiles].map(([column, profile]) => {
    const isIdentifier = table.unused?.includes(column) || profile.isNames || profile.isSerial(column === 0);
    const { levels } = profile;
    return {
      name: table.names?.[column] || null,
      number: column + 1,
      kind: isIdentifier ? 'identifier' : profile.isText ? 'text' : 'number',
      levels: levels.length,
      missing: profile.hasMissing,
      examples: levels.slice(0, EXAMPLES),
    };
  });
}

/** Of a format that holds only numbers. Its values are not looked at, so `levels` is 0. */
async function numberedColumns({ input }: DataFile, source: Source): Promise<Preview['columns']> {
  let { width } = source;
  if (source.kind === 'sparse' && input.size <= QUICKLY_READ_BYTES)
    width ??= (await source.load(new Block(new Arena()))).columns;
  const names = source.kind === 'table' ? source.names : null;
  return firstColumns(width ?? 0).map((column) => ({
    name: names?.[column] ?? null,
    number: column + 1,
    kind: 'number',
    levels: 0,
    missing: false,
    examples: [],
  }));
}
