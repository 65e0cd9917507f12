/** A category: a word, or a number that stands for one. */
export type Level = number | string;

/** Numbers by value, before words by code point. */
export function compareLevels(a: Level, b: Level): number {
  if (typeof a === 'string' && typeof b === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (typeof a === 'number' && typeof b === 'number') return a - b;
  return typeof a === 'number' ? -1 : 1;
}

function standardForm(level: Level): Level {
  if (typeof level === 'number') return level;
  return /^(true|false)$/i.test(level) ? level.toLowerCase() : level.normalize().replace(/\r\n?/g, '\n');
}

/** Gives each level of a column a code, in the order that they are met. */
export class Levels {
  readonly found: Level[] = [];
  private readonly codes = new Map<Level, number>();

  codeOf(level: Level): number {
    let code = this.codes.get(level);
    if (code === undefined) {
      const standard = standardForm(level);
      code = this.codes.get(standard) ?? this.found.push(standard) - 1;
      this.codes.set(standard, code).set(level, code);
    }
    return code;
  }

  /** The codes, in the order of their levels. */
  sortedCodes(): number[] {
    return [...this.found.keys()].sort((a, b) => compareLevels(this.found[a], this.found[b]));
  }
}

/** By how many different numbers and words a column has. */
export const isMostlyNumbers = (numbers: number, words: number): boolean => numbers >= Math.max(10, words);

/** Names and dates have nearly one level a row. */
export const isIdentifying = (levels: number, rows: number): boolean =>
  (levels >= 4 && levels >= 0.9 * rows) || (levels > 20 && levels > 0.5 * rows);
