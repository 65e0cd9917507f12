// What each column of a table holds, judged by its first rows.
import { isIdentifying, isMostlyNumbers } from '../rows/levels';
import type { Row, Table } from '../source';
import { isMissingNumber, isMissingText, isNumber } from './cells';
import { sampling, type Sample } from './grid';

const ID_NAME = /^(id|no\.?|nr\.?|#|obs|index|row|unnamed: 0)$|[ _.]id$/i;

export class Profile {
  private readonly numbers: number[] = [];
  private readonly words: string[] = [];
  /** Cells such as "None", which are missing among numbers and a level among words. */
  private readonly doubtful: string[] = [];
  private gaps = 0;

  constructor(private readonly name?: string) {}

  add(row: Row, column: number, table: Table): void {
    const value = row.values[row.offset + column];
    const text = Number.isNaN(value) ? row.text(column) : undefined;
    if (text === undefined) this.numbers.push(value);
    else if (isMissingText(text)) this.gaps++;
    else if (isMissingNumber(text)) this.doubtful.push(text);
    else if (isNumber(text)) this.numbers.push(table.notation?.parse(text) ?? NaN);
    else this.words.push(text);
  }

  /** Words among mostly numbers, or among many different numbers, are mistakes. */
  get isText(): boolean {
    if (this.words.length <= this.numbers.length) return false;
    return !isMostlyNumbers(new Set(this.numbers).size, new Set(this.words).size);
  }

  get isBlank(): boolean {
    return this.numbers.length + this.words.length + this.doubtful.length === 0;
  }

  get hasMissing(): boolean {
    return this.gaps > 0 || (this.doubtful.length > 0 && !this.isText);
  }

  get levels(): string[] {
    return [...new Set(this.isText ? [...this.words, ...this.doubtful, ...this.numbers] : this.numbers)].map(String);
  }

  get isNames(): boolean {
    return (
      this.isText && isIdentifying(this.levels.length, this.words.length + this.doubtful.length + this.numbers.length)
    );
  }

  /** Whole numbers, all different, that count the rows, have a name such as "id", or are long and come first. */
  isSerial(isFirst: boolean): boolean {
    const { numbers, name } = this;
    if (this.isText || numbers.length < 3 || !numbers.every(Number.isInteger) || new Set(numbers).size < numbers.length)
      return false;
    if (name) return ID_NAME.test(name) || /[a-z]I[Dd]$/.test(name) || (isFirst && this.countsRows());
    return isFirst && (this.countsRows() || (numbers.length >= 50 && numbers.every((value) => value >= 1000)));
  }

  private countsRows(): boolean {
    const { numbers } = this;
    return (
      numbers.length >= 10 &&
      (numbers[0] === 0 || numbers[0] === 1) &&
      numbers.every((value, row) => value === numbers[0] + row)
    );
  }
}

/** Unless a `sample` bounds it, this reads on until every column has shown a value. */
export async function profileColumns(table: Table, columns: number[], sample?: Sample): Promise<Map<number, Profile>> {
  const profiles = new Map(columns.map((column) => [column, new Profile(table.names?.[column])]));
  let open = [...profiles];
  const add = sampling((row) => open.forEach(([column, profile]) => profile.add(row, column, table)), sample);
  const visit = (row: Row): boolean => {
    if (add(row)) return true;
    open = sample ? [] : open.filter(([, profile]) => profile.isBlank);
    return open.length > 0;
  };
  await table.scan(visit, { quiet: true });
  return profiles;
}
