import { DataError, quote } from '../errors';
import type { OpenSettings, Table, Visit } from '../source';
import { isNumber, parseNumber, textsOf } from '../table/cells';
import { openGrid, sampling } from '../table/grid';
import { isWord, usualLength, withoutComments, type TextRow } from '../table/shape';
import { Scanner, type Dialect } from '../text/scanner';
import type { TextFile } from '../text/text-file';

/** In the order that settles a tie. A space stands for any run of spaces and tabs. */
const DELIMITERS = new Map([
  ['\t', 'tabs'],
  [';', 'semicolons'],
  [',', 'commas'],
  ['|', 'bars'],
  [' ', 'spaces'],
]);
const NONE = '';
const SAMPLE = { rows: 200, cells: 3000, leastRows: 6 };

const dialectOf = (delimiter: string): Dialect =>
  delimiter === ' ' ? { spaces: true, quotes: true } : { separator: delimiter, quotes: true };

export async function openDelimited(text: TextFile, settings: OpenSettings): Promise<Table> {
  // Excel's way to name the separator. A tab there is trimmed away.
  const declared = /^"?sep=(.?)"?[,;]*$/i.exec(text.openingLines()[0] ?? '');
  const chosen = settings.delimiter ?? (declared ? declared[1] || '\t' : undefined);
  const delimiter = chosen === undefined ? await detectDelimiter(text, settings) : checkDelimiter(chosen);
  const scan = (visit: Visit, decimal: '.' | ',', quiet?: boolean): Promise<void> => {
    let rows = 0;
    const afterDeclaration: Visit = (row) => rows++ === 0 || visit(row);
    return Scanner.scan(text, { ...dialectOf(delimiter), decimal }, declared ? afterDeclaration : visit, quiet);
  };
  const name = delimiter === NONE ? 'one column' : (DELIMITERS.get(delimiter) ?? quote(delimiter));
  return openGrid({ description: `delimited text (${name})`, delimiter, scan }, text.input, settings);
}

function checkDelimiter(delimiter: string): string {
  if (/^[\t !#-&(-*,/:-@[-`{-~]$/.test(delimiter)) return delimiter;
  throw new DataError(
    `${quote(delimiter)} cannot part columns. Set "delimiter" to one character, such as ",", ";", "\\t", or " " for runs of spaces.`,
    { setting: ['delimiter'] },
  );
}

async function detectDelimiter(text: TextFile, settings: OpenSettings): Promise<string> {
  let best = { delimiter: NONE, score: 0 };
  for (const delimiter of DELIMITERS.keys()) {
    if (delimiter !== ' ' && !text.input.head.includes(delimiter)) continue;
    const all: TextRow[] = [];
    await Scanner.scan(
      text,
      dialectOf(delimiter),
      sampling((row) => all.push({ line: row.line, cells: textsOf(row) }), SAMPLE),
      true,
    );
    const rows = withoutComments(all);
    if (delimiter === ',' && hasOnlyDecimalCommas(rows, settings)) continue;
    const score = scoreSplit(rows, delimiter === ' ' || (delimiter === ',' && settings.decimal === ','));
    if (score > best.score) best = { delimiter, score };
  }
  return best.delimiter;
}

/** High where the rows are equally long, hold numbers, and match the line above them. 0 where nothing is split. */
function scoreSplit(rows: TextRow[], isUnlikely: boolean): number {
  const length = usualLength(rows);
  if (length < 2) return 0;
  // "10 200" is two numbers sooner than one.
  const isValue = (cell: string): boolean => !cell.includes(' ') && isNumber(cell);
  const first = Math.max(
    0,
    rows.findIndex(({ cells }) => cells.length === length && cells.some(isValue)),
  );
  const body = rows.slice(first);
  const usual = body.filter(({ cells }) => cells.length === length);
  const cells = usual.flatMap((row) => row.cells).filter(Boolean);
  const numbers = cells.filter(isValue).length / Math.max(1, cells.length);
  if (isUnlikely && numbers === 0) return 0;
  const matchesAbove = first === 0 || rows[first - 1].cells.length === length;
  return (
    (usual.length / body.length) * (1 + numbers) * (isUnlikely ? 0.9 : 1) +
    0.3 * (Number(matchesAbove) + Number(usual.length === body.length))
  );
}

/** Whether rows that were split at commas are one column of numbers such as 1,5. */
function hasOnlyDecimalCommas(rows: TextRow[], { decimal, isVector }: OpenSettings): boolean {
  const split = rows.filter(({ cells }) => cells.length > 1);
  if (decimal === '.' || split.some(({ cells }) => isNaN(parseNumber(cells.join(','), ',')))) return false;
  if (decimal === ',' || rows.some(({ cells }) => cells.length === 1 && isWord(cells[0]))) return true;
  return isVector === true && (split.length < rows.length || split.some(({ cells }) => /^0\d/.test(cells[1])));
}
