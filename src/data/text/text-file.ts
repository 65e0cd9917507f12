import { isUtf8 } from 'node:buffer';
import { decodeAs, detectUtf16 } from '../encoding';
import { DataError, quote } from '../errors';
import type { Input } from '../input';

const LEGACY = 'windows-1252';
const UTF8_RUN = /((?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+)/;
const OPENING_BYTES = 2 ** 16;

/** A file of text. Unless its encoding is marked or set, it is UTF-8, and Windows-1252 wherever it is not valid so. */
export class TextFile {
  private readonly declared?: string;
  private hasLegacyBytes = false;

  constructor(
    readonly input: Input,
    encoding?: string,
  ) {
    const utf16 = detectUtf16(input.head);
    const chosen = encoding === undefined ? undefined : standardName(encoding);
    this.declared = utf16 ?? (hasUtf8Mark(input.head) || chosen === 'utf-8' ? undefined : chosen);
  }

  /** Final once the file has been read. */
  get encoding(): string {
    const name = this.declared ?? (this.hasLegacyBytes ? LEGACY : 'utf-8');
    return name.toUpperCase().replace('WINDOWS', 'Windows');
  }

  /** The first lines that are not blank, trimmed, for telling the format. The last may be cut short. */
  openingLines(): string[] {
    const text = decodeAs(this.input.head.subarray(0, OPENING_BYTES), this.declared ?? 'utf-8');
    return text
      .split(/[\r\n]/)
      .map((line) => line.trim())
      .filter(Boolean);
  }

  /** Bytes in which ASCII stands for itself, with no byte-order mark. */
  async *chunks(quiet?: boolean): AsyncGenerator<Buffer> {
    const decoder = this.declared && new TextDecoder(this.declared);
    let mark = hasUtf8Mark(this.input.head) ? 3 : 0;
    for await (const chunk of this.input.chunks(quiet)) {
      yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk.subarray(mark);
      mark = 0;
    }
    if (decoder) yield Buffer.from(decoder.decode());
  }

  /** Takes note of the encoding of some whole lines. */
  inspect(lines: Buffer): void {
    if (this.hasLegacyBytes || isUtf8(lines)) return;
    this.hasLegacyBytes = true;
    // Western languages seldom have three accented letters in a row.
    if (
      /[\x80-\xff]{3}/.test(
        lines
          .toString('latin1')
          .split(UTF8_RUN)
          .filter((_, index) => index % 2 === 0)
          .join(' '),
      )
    ) {
      this.input.warn(
        'The file is not UTF-8, and was read as Windows-1252. If names look wrong, set "encoding", for example to ' +
          '"windows-1251", "gbk" or "shift_jis".',
      );
    }
  }

  decode(bytes: Buffer, start: number, end: number): string {
    const text = bytes.toString('utf8', start, end);
    if (!text.includes('\ufffd')) return text;
    const runs = bytes.toString('latin1', start, end).split(UTF8_RUN);
    return runs.map((run, index) => decodeAs(Buffer.from(run, 'latin1'), index % 2 ? 'utf-8' : LEGACY)).join('');
  }
}

const hasUtf8Mark = (bytes: Buffer): boolean => bytes.toString('latin1', 0, 3) === '\xef\xbb\xbf';

const CODE_PAGES: Record<string, string> = {
  cp932: 'shift_jis',
  cp936: 'gbk',
  cp949: 'euc-kr',
  cp950: 'big5',
  'latin-1': 'latin1',
};

function standardName(encoding: string): string {
  try {
    return new TextDecoder(CODE_PAGES[encoding.toLowerCase()] ?? encoding).encoding;
  } catch {
    throw new DataError(
      `The encoding ${quote(encoding)} is not known. Use a name such as "utf-8", "utf-16le", "windows-1252" or "shift_jis".`,
      { setting: ['encoding'] },
    );
  }
}
