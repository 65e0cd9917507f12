// Tells a file's format by its content, and opens it with that format's reader.
import { DataError } from './errors';
import { openDelimited } from './formats/delimited';
import { refuseForeignBytes, refuseForeignText } from './formats/foreign';
import { looksLikeLibsvm, openLibsvm } from './formats/libsvm';
import { looksLikeMatrixMarket, openMatrixMarket } from './formats/matrix-market';
import { NPY_MAGIC, openNpy } from './formats/npy';
import { identifyFamily, mayBeOrLibrary, readNumbers } from './formats/or-library';
import { looksLikeTsplib, openTsplib } from './formats/tsplib';
import { Input, type Control } from './input';
import type { OpenSettings, Source } from './source';
import { TextFile } from './text/text-file';
import type { FileFacts, Format, ReadSettings } from './types';

export interface DataFile {
  format: Format;
  input: Input;
  text: TextFile;
}

const READERS: Record<Format, (file: DataFile, settings: OpenSettings) => Source | Promise<Source>> = {
  delimited: ({ text }, settings) => openDelimited(text, settings),
  // Its libraries are loaded only when they are needed.
  xlsx: async ({ input }, settings) => (await import('./formats/xlsx/xlsx')).openXlsx(input, settings),
  libsvm: ({ text }, settings) => openLibsvm(text, settings),
  matrixMarket: ({ text }) => openMatrixMarket(text),
  npy: ({ input }) => openNpy(input),
  tsplib: ({ text }) => openTsplib(text),
  orLibrary: () => {
    throw new DataError(
      'This is an OR-Library problem, not a table. Use it with the term "assignmentDual" or "setCoverDual".',
    );
  },
};

/** `plainFormat` is that of a text which shows no other. */
export async function openFile(
  file: string,
  settings: ReadSettings,
  control: Control,
  plainFormat?: Format,
): Promise<DataFile> {
  const input = await Input.open(file, control);
  refuseForeignBytes(input.head);
  const text = new TextFile(input, settings.encoding);
  const format = settings.format ?? detectFormat(text, settings) ?? plainFormat ?? (await detectPlainFormat(text));
  return { format, input, text };
}

function detectFormat(text: TextFile, settings: ReadSettings): Format | undefined {
  const start = text.input.head.toString('latin1', 0, NPY_MAGIC.length);
  if (start === NPY_MAGIC) return 'npy';
  if (start.startsWith('PK\x03\x04')) return 'xlsx';
  if (settings.delimiter !== undefined) return 'delimited';
  const lines = text.openingLines();
  if (looksLikeMatrixMarket(lines)) return 'matrixMarket';
  refuseForeignText(lines);
  if (looksLikeTsplib(lines)) return 'tsplib';
  return looksLikeLibsvm(lines) ? 'libsvm' : undefined;
}

/** Only the count of its numbers tells an OR-Library file from a ragged table. */
async function detectPlainFormat(text: TextFile): Promise<Format> {
  if (!mayBeOrLibrary(text.openingLines())) return 'delimited';
  try {
    return identifyFamily(await readNumbers(text)) ? 'orLibrary' : 'delimited';
  } catch (error) {
    if (error instanceof DataError) return 'delimited';
    throw error;
  }
}

export async function openSource(file: DataFile, settings: OpenSettings): Promise<Source> {
  if (settings.sheet !== undefined && file.format !== 'xlsx')
    file.input.warn('"sheet" was ignored: the file is not a workbook.');
  return READERS[file.format](file, settings);
}

export const describe = ({ input }: DataFile, description: string): string =>
  input.gzipped ? `${description}, gzipped` : description;

/** Call it when the file has been read. */
export async function factsOf(file: DataFile, description: string, warnings: string[] = []): Promise<FileFacts> {
  const { format, input, text } = file;
  input.report(1);
  return {
    format: describe(file, description),
    encoding: format === 'xlsx' || format === 'npy' ? undefined : text.encoding,
    hash: await input.hash(),
    warnings: [...input.warnings, ...warnings],
  };
}
