import type { Row, Visit } from '../../source';
import { isMissingText } from '../../table/cells';
import { damaged, type XmlHandler } from './archive';
import { RichText, type Workbook } from './workbook';

/** Excel's last column is XFD. */
const SHEET_COLUMNS = 16_384;
const DAY = 86_400_000;

/** Visits the rows of a sheet that hold anything. Each has a cell for every column, empty beyond `length`. */
export class SheetReader implements XmlHandler {
  private readonly values = new Float64Array(SHEET_COLUMNS).fill(NaN);
  private readonly texts: string[] = [];
  private readonly inline = new RichText();
  private line = 0;
  private length = 0;
  private column = -1;
  private cell: { type?: string; style?: string; stored: string; formula?: string } = { stored: '' };
  private element = '';

  constructor(
    private readonly workbook: Workbook,
    private readonly visit: Visit,
  ) {}

  open(name: string, attributes: Record<string, string>): void {
    this.element = name;
    if (name === 'row') {
      this.line = Math.max(this.line + 1, Number(attributes.r) || 0);
      this.column = -1;
    } else if (name === 'c') {
      this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
      if (this.column < 0 || this.column >= SHEET_COLUMNS)
        throw damaged(`row ${this.line} has a cell outside the sheet`);
      this.cell = { type: attributes.t, style: attributes.s, stored: '' };
    } else if (name === 'f') this.cell.formula = '=';
    else this.inline.toggle(name, true);
  }

  text(text: string): void {
    if (this.element === 'v') this.cell.stored += text;
    else if (this.element === 'f') this.cell.formula += text;
    else this.inline.add(text);
  }

  close(name: string): boolean | void {
    this.element = '';
    if (name === 'c') this.store(this.content());
    else if (name === 'row') return this.finishRow();
    else this.inline.toggle(name, false);
  }

  private content(): number | string {
    const { type, style, formula } = this.cell;
    const stored = this.cell.stored.trim();
    if (type === 'inlineStr') return this.inline.take();
    if (stored === '') return type === 'str' ? '' : (formula ?? '');
    if (type === 'b') return stored === '0' ? 'FALSE' : 'TRUE';
    if (type === 'e') return isMissingText(stored) ? stored : '#N/A';
    if (type === 'str' || type === 'd') return stored;
    const value = Number(stored);
    if (type === 's') {
      if (value in this.workbook.strings) return this.workbook.strings[value];
      throw damaged(`row ${this.line} refers to a string that is not there`);
    }
    if (!Number.isFinite(value)) return stored;
    return this.workbook.isDateStyle[Number(style ?? 0)] ? formatDate(value, this.workbook.epoch) : value;
  }

  private store(content: number | string): void {
    if (content === '') return;
    if (typeof content === 'number') this.values[this.column] = content;
    else this.texts[this.column] = content;
    this.length = Math.max(this.length, this.column + 1);
  }

  private finishRow(): boolean | void {
    const { line, length, values, texts } = this;
    if (length === 0) return;
    const row: Row = {
      line,
      length,
      values,
      offset: 0,
      text: (column) =>
        Number.isNaN(values[row.offset + column])
          ? (texts[row.offset + column] ?? '')
          : String(values[row.offset + column]),
    };
    const goesOn = this.visit(row);
    values.fill(NaN, 0, length);
    texts.length = this.length = 0;
    return goesOn;
  }
}

/** From 0, of a reference such as AB12. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** As a CSV file would have it, so that both give the same result. */
function formatDate(days: number, epoch: number): string {
  const date = new Date(epoch + 1000 * Math.round((days * DAY) / 1000));
  if (Number.isNaN(date.getTime())) return '#NUM!';
  const [day, time] = date.toISOString().slice(0, -5).split('T');
  return days < 1 ? time : time === '00:00:00' ? day : `${day} ${time}`;
}
