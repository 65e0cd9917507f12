// Formats that are not read, so that each is refused by its name and with a way forward.
import { DataError } from '../errors';

const AS_CSV = 'Export the table as CSV.';
const UNPACK = 'Unpack it first. Only gzip is read as it is.';

type Foreign = [signature: RegExp, name: string, cure: string];

/** By the first bytes, read as Latin-1. */
const BINARY: Foreign[] = [
  [
    /^\xd0\xcf.\xe0\xa1\xb1/,
    'an old binary Excel file (.xls), or a workbook with a password',
    'Save it as .xlsx with no password, or as CSV.',
  ],
  [/^PAR1.*[^ -~\s]/s, 'a Parquet file', AS_CSV],
  [/^(ARROW1|FEA1)[^ -~\s]/, 'an Arrow or Feather file', AS_CSV],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB .mat file', 'Export the matrix as CSV, with writematrix.'],
  [/^\x89HDF/, 'an HDF5 file', 'Export the array as .npy or CSV.'],
  [/^SQLite format 3/, 'an SQLite database', AS_CSV],
  [/^(RD[XA]\d\n|X\n[^ -~\s]{3})/, 'an R data file (.rds or .RData)', 'Export the table with write.csv.'],
  [/^\$FL[23]@/, 'an SPSS file', AS_CSV],
  [/^<stata_dta>/, 'a Stata file', AS_CSV],
  [/^\x80[^ -~\s]/, 'a Python pickle', 'Export the data as .npy or CSV.'],
  [/^%PDF-/, 'a PDF document', AS_CSV],
  [/^BZh\d1AY&SY/, 'packed with bzip2', UNPACK],
  [/^\xfd7zXZ/, 'packed with xz', UNPACK],
  [/^\(\xb5\/\xfd/, 'packed with Zstandard', UNPACK],
  [/^(7z\xbc\xaf|Rar![^ -~\s])/, 'a 7-Zip or RAR archive', UNPACK],
  [/^.{257}ustar[^!-~]/s, 'a tar archive', 'Unpack it, and name the data file within.'],
  [/^[^ -~]\x8b/, 'gzipped twice', 'Unpack it once.'],
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, 'text in UTF-32', 'Save it as UTF-8.'],
];

/** By the first lines of text. */
const TEXTUAL: Foreign[] = [
  [
    /^([-+]?[\d.]+ ([-+\d.]+ )*('?[^\s|]+ ?)?)?\|[^\s|]*( +[^\s|:]+)*? +[^\s|:]+:[-+]?[\d.]+(e[-+]?\d+)?( |\n|$)|^-?1 \|[a-z]\w* \w/i,
    'in Vowpal Wabbit format, which resembles LIBSVM',
    'If its features are numbered, remove the namespace (such as "|f") from each line to get LIBSVM.',
  ],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the data itself', 'Fetch the data with "git lfs pull".'],
  [/^<(!doctype html|html|table)/i, 'a web page (HTML)', 'Download the raw file, or save the table as CSV.'],
  [/^<\?xml/, 'an XML document', AS_CSV],
  [
    /^(\{\s*"|\[\s*[[{]|\[[-\d\s.,e]+\]$)/,
    'JSON',
    'Export the table as CSV, or put the numbers in the problem file, as inline "data".',
  ],
  [/^(%.*\n)*@relation\s/i, "in Weka's ARFF format", 'Save it as CSV, or keep only the lines after @data.'],
];

function refuseAny(formats: Foreign[], start: string): void {
  const found = formats.find(([signature]) => signature.test(start));
  if (found) throw new DataError(`This file is ${found[1]}, and cannot be read. ${found[2]}`);
}

export const refuseForeignBytes = (head: Buffer): void => refuseAny(BINARY, head.toString('latin1', 0, 512));

export function refuseForeignText(lines: string[]): void {
  const start = lines
    .slice(0, 200)
    .map((line) => line.slice(0, 200))
    .join('\n');
  refuseAny(TEXTUAL, start);
  // NUL may pad a field of text, but other control characters have no place in it.
  const controls = start.replace(/[\0\s]/g, '').match(/\p{Cc}/gu)?.length ?? 0;
  if (controls > 4 && controls > start.length / 50) {
    throw new DataError(
      'This is a binary file in a format that is not known. Export the data as CSV, .xlsx, LIBSVM, Matrix Market or .npy.',
    );
  }
}
