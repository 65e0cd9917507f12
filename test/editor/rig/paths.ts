import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';

export const ROOT = resolve(__dirname, '../../..');
export const OUTPUT = join(ROOT, 'test-output');
export const VSIX = join(ROOT, 'subgrad.vsix');

let scratch: string | undefined;

/** A new folder, which goes when this process ends. Its path is short, since VS Code puts sockets in it. */
export function freshFolder(): string {
  if (!scratch) {
    const made = (scratch = realpathSync(mkdtempSync(join(tmpdir(), 'subgrad-'))));
    process.once('exit', () => {
      try {
        rmSync(made, { recursive: true, force: true, maxRetries: 5 });
      } catch {
        console.log(`Could not remove ${made}.`);
      }
    });
  }
  return mkdtempSync(join(scratch, 'f'));
}

export function writeFile(file: string, text: string | Buffer): string {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
  return file;
}
