import { open, stat } from 'node:fs/promises';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { DataError } from './errors';
import { hashFile, startHash } from './hash';
import { checkUnpacked } from './limits';
import { explainFileError } from './paths';
import type { ReadContext } from './types';

const CHUNK_BYTES = 2 ** 20;
const HEAD_BYTES = 2 ** 18;

export type Control = Pick<ReadContext, 'onProgress' | 'signal'>;

/** A file's content, unpacked if it is gzipped. It can be read any number of times. */
export class Input {
  /** The start of the content. */
  head: Buffer = Buffer.alloc(0);
  gzipped = false;
  readonly warnings: string[] = [];
  private headIsAll = false;
  private digest?: string;
  private reported = 0;

  private constructor(
    readonly file: string,
    readonly size: number,
    private readonly control: Control,
  ) {}

  static async open(file: string, control: Control): Promise<Input> {
    const stats = await stat(file).catch((error) => explainFileError(file, error));
    if (!stats.isFile())
      throw new DataError(`This is a ${stats.isDirectory() ? 'folder' : 'device or a pipe'}. Name a data file.`);
    const input = new Input(file, stats.size, control);
    await input.readHead();
    if (input.head[0] === 0x1f && input.head[1] === 0x8b) {
      input.gzipped = true;
      await input.readHead();
    }
    if (input.head.length === 0) throw new DataError('The file is empty. Export the data again.');
    return input;
  }

  /** The content's size, where that is known without reading it all. */
  get contentSize(): number | undefined {
    if (this.headIsAll) return this.head.length;
    return this.gzipped ? undefined : this.size;
  }

  /** Each chunk is valid until the next is asked for. A `quiet` pass reports no progress. */
  async *chunks(quiet = false): AsyncGenerator<Buffer> {
    this.checkCancelled();
    if (this.headIsAll) yield this.head;
    else yield* this.gzipped ? this.unpack(quiet) : this.readBytes(quiet);
  }

  /** Of the bytes that were read, if a pass went to the end. */
  async hash(): Promise<string> {
    return this.digest ?? hashFile(this.file);
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  report(fraction: number): void {
    if (fraction < Math.min(1, this.reported + 0.005) || this.reported === 1) return;
    this.reported = Math.min(1, fraction);
    this.control.onProgress?.(this.reported);
  }

  checkCancelled(): void {
    this.control.signal?.throwIfAborted();
  }

  private async readHead(): Promise<void> {
    const parts: Buffer[] = [];
    let length = 0;
    this.headIsAll = false;
    for await (const chunk of this.chunks(true)) {
      parts.push(Buffer.from(chunk));
      if ((length += chunk.length) >= HEAD_BYTES) break;
    }
    this.head = Buffer.concat(parts);
    this.headIsAll = length < HEAD_BYTES;
  }

  private async *readBytes(quiet: boolean): AsyncGenerator<Buffer> {
    const handle = await open(this.file).catch((error) => explainFileError(this.file, error));
    try {
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, this.size + 1));
      const hash = startHash();
      for (let done = 0; ;) {
        // Given no length, the first releases of Node 20 read nothing.
        const reading = handle.read(buffer, 0, buffer.length, null);
        const { bytesRead } = await reading.catch((error) => explainFileError(this.file, error));
        this.checkCancelled();
        if (bytesRead === 0) break;
        const chunk = buffer.subarray(0, bytesRead);
        hash.update(chunk);
        yield chunk;
        done += bytesRead;
        if (!quiet) this.report(done / this.size);
      }
      this.digest = hash.digest('hex');
    } finally {
      await handle.close();
    }
  }

  private async *unpack(quiet: boolean): AsyncGenerator<Buffer> {
    const packed = Readable.from(copies(this.readBytes(quiet)), { highWaterMark: 1 });
    // The loop below meets any error of the pipeline.
    const unpacked = pipeline(packed, createGunzip({ chunkSize: HEAD_BYTES }), () => {});
    let length = 0;
    try {
      for await (const chunk of unpacked) {
        this.checkCancelled();
        checkUnpacked((length += chunk.length), this.size);
        yield chunk;
      }
    } catch (error) {
      if (!String((error as NodeJS.ErrnoException).code).startsWith('Z_')) throw error;
      throw new DataError(
        `The gzip file is damaged or cut short (${(error as Error).message}). Copy or download it again.`,
      );
    }
  }
}

async function* copies(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}
