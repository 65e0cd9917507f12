// The XML parts of a zip file, streamed.
import { promisify } from 'node:util';
import type { Readable } from 'node:stream';
import * as zlib from 'node:zlib';
import { SaxesParser } from 'saxes';
import { fromBuffer, type Entry, type ZipFile } from 'yauzl';
import { DataError } from '../../errors';
import type { Input } from '../../input';
import { checkUnpacked, formatBytes, MAX_LINE_BYTES, MAX_WORKBOOK_BYTES } from '../../limits';

/** Names have no namespace prefix. */
export interface XmlHandler {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  /** Returns `false` to stop. */
  close?(name: string): boolean | void;
}

export const damaged = (cause: string): DataError =>
  new DataError(`The workbook is damaged or cut short (${cause}). Save it again as .xlsx, or as CSV.`);

/** Node has had crc32 since 20.15. Before that, checksums go unchecked. */
const { crc32 } = zlib as Partial<typeof zlib>;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export class Archive {
  private constructor(
    private readonly input: Input,
    private readonly zip: ZipFile,
    /** By lower-case path. */
    readonly entries: Map<string, Entry>,
  ) {}

  static async open(input: Input): Promise<Archive> {
    const bytes = await readWhole(input);
    try {
      const zip = await promisify<Buffer, ZipFile>((buffer, done) => fromBuffer(buffer, { lazyEntries: false }, done))(
        bytes,
      );
      const entries = new Map<string, Entry>();
      zip.on('entry', (entry: Entry) => entries.set(entry.fileName.toLowerCase(), entry));
      await new Promise((resolve, reject) => zip.on('end', resolve).on('error', reject));
      return new Archive(input, zip, entries);
    } catch (error) {
      throw damaged((error as Error).message.split('.')[0]);
    }
  }

  has(path: string): boolean {
    return this.entries.has(path.toLowerCase());
  }

  async parse(path: string, handler: XmlHandler, quiet = true): Promise<void> {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry) throw damaged(`it has no part ${path}`);
    checkUnpacked(entry.uncompressedSize, Math.min(entry.compressedSize, this.input.size));
    const parser = new SaxesParser({ position: false, xmlns: false });
    let [isStopped, done, lastTag] = [false, 0, 0];
    parser.on('opentag', ({ name, attributes }) => isStopped || handler.open?.(localName(name), attributes));
    parser.on('text', (text) => isStopped || handler.text?.(text));
    parser.on('cdata', (text) => isStopped || handler.text?.(text));
    parser.on('closetag', ({ name }) => {
      lastTag = done;
      isStopped ||= handler.close?.(localName(name)) === false;
    });
    parser.on('error', () => {
      throw damaged(`${path} is not well-formed XML`);
    });
    const decoder = new TextDecoder();
    for await (const chunk of this.unpack(entry)) {
      this.input.checkCancelled();
      parser.write(decoder.decode(chunk, { stream: true }));
      if (isStopped) return;
      if ((done += chunk.length) - lastTag > MAX_LINE_BYTES) throw damaged('an element does not end');
      if (!quiet) this.input.report(done / entry.uncompressedSize);
    }
    parser.close();
  }

  private async *unpack(entry: Entry): AsyncGenerator<Buffer> {
    let checksum = 0;
    try {
      const stream = await promisify<Entry, Readable>(this.zip.openReadStream.bind(this.zip))(entry);
      for await (const chunk of stream) {
        checksum = crc32?.(chunk, checksum) ?? entry.crc32;
        yield chunk;
      }
    } catch (error) {
      throw damaged((error as Error).message);
    }
    if (checksum !== entry.crc32) throw damaged('a checksum is wrong');
  }
}

async function readWhole(input: Input): Promise<Buffer> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const chunk of input.chunks(true)) {
    if (Math.max(input.size, (length += chunk.length)) > MAX_WORKBOOK_BYTES) {
      throw new DataError(
        `The workbook is past the limit of ${formatBytes(MAX_WORKBOOK_BYTES)}. Save the sheet as CSV.`,
      );
    }
    parts.push(Buffer.from(chunk));
  }
  return Buffer.concat(parts);
}
