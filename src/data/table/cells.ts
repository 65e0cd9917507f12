// What the text of one cell means.
import { quote, type DataFault } from '../errors';
import type { Row } from '../source';

export type Decimal = '.' | ',';

const MISSING =
  /^(|\?|NA|[Nn]\/[Aa]|n\.a\.|NaN|-?nan|NAN|NULL|null|<NA>|NaT|\\N|#N\/A|#(DIV\/0|VALUE|REF|NUM|NULL|SPILL|CALC)!|#NAME\?)$/;
/** Among words, these may be levels. */
const MISSING_NUMBER = /^(\.|[-–—]+|\?+|n\.?a\.?|nan|null|none|nil|missing|#NV)$/i;
const INFINITY = /^[-+]?(inf|infinity|∞)$/i;

export const isMissingText = (text: string): boolean => MISSING.test(text);
export const isMissingNumber = (text: string): boolean => MISSING.test(text) || MISSING_NUMBER.test(text);

export function textsOf(row: Row): string[] {
  return Array.from({ length: row.length }, (_, column) => row.text(column));
}

function numberPattern(decimal: Decimal): RegExp {
  const thousands = `[${decimal === '.' ? ',' : '.'} '’]`;
  const grouped = `[1-9]\\d{0,2}(?:${thousands}\\d{3})+`;
  // A whole number may end in a point, as Fortran writes it, but not in a comma.
  const fraction = decimal === '.' ? '\\.\\d*' : ',\\d+';
  return new RegExp(`^[-+]?(?:(?:\\d+|${grouped})(?:${fraction})?|[${decimal}]\\d+)(?:[eE][-+]?\\d+|[dD][-+]\\d+)?$`);
}

const PATTERNS = { '.': numberPattern('.'), ',': numberPattern(',') };

/** NaN if it is not a number. It may have thousands separators, full-width digits or a typographic minus. */
export function parseNumber(text: string, decimal: Decimal): number {
  const plain = /[^ -~]/.test(text) ? toAscii(text) : text;
  if (!PATTERNS[decimal].test(plain)) return INFINITY.test(plain) ? Infinity : NaN;
  const bare = decimal === '.' ? plain.replace(/[, '’]/g, '') : plain.replace(/[. '’]/g, '').replace(',', '.');
  return Number(bare.replace(/d/i, 'e'));
}

/** Not NFKC, which would turn 10² into 102. */
function toAscii(text: string): string {
  return text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/\p{Zs}/gu, ' ')
    .replace(/\p{Cf}/gu, '');
}

/** With either decimal mark. */
export const isNumber = (text: string): boolean => !isNaN(parseNumber(text, '.')) || !isNaN(parseNumber(text, ','));

/** How one file writes its numbers, as its setting or its own cells tell. */
export class Notation {
  private readonly votes = { '.': 0, ',': 0 };
  /** The first cell met that reads differently with each mark, such as 1,234 or 1.234. */
  doubtful?: string;

  constructor(
    private readonly setting: Decimal | undefined,
    private readonly warn: (message: string) => void,
  ) {}

  get decimal(): Decimal {
    return this.setting ?? (this.votes[','] > this.votes['.'] ? ',' : '.');
  }

  get hasEvidence(): boolean {
    return this.setting !== undefined || this.votes['.'] + this.votes[','] > 0;
  }

  observe(text: string): void {
    if (!/[.,]/.test(text)) return;
    const [withPoint, withComma] = [parseNumber(text, '.'), parseNumber(text, ',')];
    if (isNaN(withPoint) !== isNaN(withComma)) this.votes[isNaN(withPoint) ? ',' : '.']++;
    else if (!isNaN(withPoint)) this.doubtful ??= text;
  }

  parse(text: string): number {
    const value = parseNumber(text, this.decimal);
    if (isNaN(value) || !this.hangsOnGuess(text)) return value;
    const [fewer, more] = Object.values(this.votes).sort((a, b) => a - b);
    if (10 * fewer >= more) return NaN;
    const [mark, other] = this.decimal === '.' ? ['comma', 'point'] : ['point', 'comma'];
    this.warn(
      `A ${mark} before three digits was read as a thousands separator, since other numbers in the file have a ` +
        `decimal ${other}. Set "decimal" to decide.`,
    );
    return value;
  }

  /** Why `parse` refused a text that is a number of some kind. */
  explain(text: string): { message: string; fault: DataFault } | undefined {
    const [withPoint, withComma] = [parseNumber(text, '.'), parseNumber(text, ',')];
    if (isNaN(withPoint) && isNaN(withComma)) return undefined;
    const fault = { cure: { key: 'decimal', value: isNaN(withComma) ? '.' : ',' } };
    if (isNaN(withPoint) || isNaN(withComma)) {
      const message = `${quote(text)} does not fit the file's decimal mark, ${quote(this.decimal)}. Write all numbers alike, or set "decimal".`;
      return { message, fault };
    }
    const message = `${quote(text)} is ambiguous. Set "decimal": "." to read it as ${withPoint}, or "decimal": "," to read it as ${withComma}.`;
    return { message, fault: {} };
  }

  /** Whether the text has a thousands separator that could be a decimal mark, and no setting says which. */
  private hangsOnGuess(text: string): boolean {
    const other = this.decimal === '.' ? ',' : '.';
    return this.setting === undefined && text.includes(other) && !isNaN(parseNumber(text, other));
  }
}
