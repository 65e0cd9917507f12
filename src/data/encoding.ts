import { isUtf8 } from 'node:buffer';

const SNIFFED_BYTES = 4096;

/** UTF-16, told by its byte-order mark or by the zero half of each ASCII character. */
export function detectUtf16(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const pairs = Math.min(bytes.length, SNIFFED_BYTES) >> 1;
  let [little, big] = [0, 0];
  for (let pair = 0; pair < pairs; pair++) {
    const [first, second] = [bytes[2 * pair], bytes[2 * pair + 1]];
    if (first >= 9 && second === 0) little++;
    if (first === 0 && second >= 9) big++;
  }
  if (2 * little > pairs) return 'utf-16le';
  return 2 * big > pairs ? 'utf-16be' : undefined;
}

export function detectEncoding(bytes: Uint8Array): string {
  return detectUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252');
}

/** Drops a byte-order mark. */
export function decodeAs(bytes: Uint8Array, encoding: string): string {
  const decoder = new TextDecoder(encoding);
  // Without `stream`, some versions of Node decode Windows-1252 as Latin-1, which has no euro sign or curly quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Text in UTF-8, UTF-16 or Windows-1252, as an editor shows it: with no byte-order mark, and no line ended by CR alone. */
export function decodeText(bytes: Uint8Array): string {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return decodeAs(bytes, marked ? 'utf-8' : detectEncoding(bytes)).replace(/\r(?!\n)/g, '\n');
}
