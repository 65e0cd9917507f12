import { randomBytes } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { causeOf, ResultFileError } from './errors';
import { isHeld, onceReleased } from './held';

const HELD = 'another program has it open. Close it there, or choose another name';

/** Writes a file beside `file` and then renames it, so that `file` is at all times either the old one or the new. */
export function writeAtomically(file: string, content: string | Uint8Array | Iterable<string>): Promise<void> {
  return withDraft(file, async ({ handle, draft, target }) => {
    await fs.writeFile(handle, content);
    await handle.sync();
    await handle.close();
    await onceReleased(() => fs.rename(draft, target)).catch((error: unknown) => {
      throw isHeld(error) ? new Error(HELD) : error;
    });
  });
}

/** Throws what `writeAtomically` would, as far as that can be known in advance. Changes nothing. */
export function checkWritable(file: string): Promise<void> {
  return withDraft(file, ({ handle }) => handle.writeFile('{}'));
}

interface Draft {
  handle: fs.FileHandle;
  draft: string;
  /** The file itself, behind any link. */
  target: string;
}

/** Windows would object only at the rename, after the work; or newer Nodes would make a file that it cannot open. */
function checkName(name: string): void {
  if (process.platform !== 'win32') return;
  if (/^(con|prn|aux|nul|com[1-9]|lpt[1-9])$/i.test(name)) throw new Error('it is a device');
  const mark = /[<>:"|?*]/.exec(name)?.[0];
  if (mark) throw new Error(`Windows allows no ${mark} in the name of a file. Choose another name`);
}

async function withDraft(file: string, use: (draft: Draft) => Promise<void>): Promise<void> {
  try {
    checkName(path.basename(file));
    const target = await fs.realpath(file).catch(() => file);
    const existing = await fs.stat(target).catch(() => undefined);
    if (existing && !existing.isFile()) throw new Error(`it is a ${existing.isDirectory() ? 'folder' : 'device'}`);
    if (existing) await fs.access(target, fs.constants.W_OK);
    const draft = path.join(path.dirname(target), `.subgrad-${randomBytes(6).toString('hex')}.tmp`);
    const handle = await fs.open(draft, 'wx', existing?.mode);
    try {
      await use({ handle, draft, target });
    } finally {
      await handle.close();
      // A draft that stays behind is no reason to fail, nor to hide why the write did.
      await onceReleased(() => fs.rm(draft, { force: true })).catch(() => undefined);
    }
  } catch (error) {
    throw new ResultFileError(`Cannot write ${file}: ${causeOf(error)}. Nothing there was changed.`);
  }
}
