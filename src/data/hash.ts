import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';

export const startHash = (): Hash => createHash('sha256');

/** SHA-256 of the file's bytes, in hexadecimal. */
export async function hashFile(file: string): Promise<string> {
  const hash = startHash();
  for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) hash.update(chunk);
  return hash.digest('hex');
}
