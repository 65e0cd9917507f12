import { DataError, quote, quoteList } from '../../errors';
import type { Input } from '../../input';
import { findName, nearestName } from '../../names';
import type { Table, Visit } from '../../source';
import { isNumber, textsOf } from '../../table/cells';
import { openGrid, sampling } from '../../table/grid';
import type { ReadSettings } from '../../types';
import { Archive } from './archive';
import { SheetReader } from './sheet';
import { readWorkbook, type Sheet } from './workbook';

type ScanSheet = (sheet: Sheet, visit: Visit, quiet?: boolean) => Promise<void>;

export async function openXlsx(input: Input, settings: ReadSettings): Promise<Table> {
  const archive = await Archive.open(input);
  const workbook = await readWorkbook(archive);
  const { sheets } = workbook;
  const scanSheet: ScanSheet = (sheet, visit, quiet = false) =>
    archive.parse(sheet.path, new SheetReader(workbook, visit), quiet);
  const sheet =
    settings.sheet === undefined ? await firstWithData(sheets, scanSheet) : findSheet(sheets, settings.sheet);
  const others = sheets.filter((other) => other !== sheet && !other.isHidden).map(({ name }) => name);
  if (settings.sheet === undefined && others.length > 0) {
    input.warn(
      `The sheet ${quote(sheet.name)} was read. The workbook also has ${quoteList(others)}; set "sheet" to choose.`,
    );
  }
  const description = `Excel workbook (sheet ${quote(sheet.name)})`;
  const table = await openGrid(
    { description, isSheet: true, scan: (visit, _, quiet) => scanSheet(sheet, visit, quiet) },
    input,
    settings,
  );
  return { ...table, sheets: sheets.map(({ name }) => name) };
}

/** Passes over notes and cover pages: the first visible sheet with numbers in two rows, else the first of all. */
async function firstWithData(sheets: Sheet[], scanSheet: ScanSheet): Promise<Sheet> {
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  for (const sheet of visible.length > 1 ? visible : []) {
    let rows = 0;
    await scanSheet(
      sheet,
      sampling((row) => (rows += Number(textsOf(row).some(isNumber)))),
      true,
    );
    if (rows > 1) return sheet;
  }
  return visible[0] ?? sheets[0];
}

function findSheet(sheets: Sheet[], wanted: string | number): Sheet {
  const names = sheets.map(({ name }) => name);
  const sheet = sheets[typeof wanted === 'number' ? wanted - 1 : findName(names, wanted)];
  if (sheet) return sheet;
  throw new DataError(
    `There is no sheet ${JSON.stringify(wanted)}. The sheets, numbered from 1, are ${quoteList(names)}.`,
    {
      setting: ['sheet'],
      nearest: nearestName(String(wanted), names),
    },
  );
}
