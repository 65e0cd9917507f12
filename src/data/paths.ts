import { readdir } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { DataError } from './errors';
import { nearestName } from './names';

/** The file that a path in a problem file names. A problem written on Windows should open anywhere. */
export function resolveWritten(folder: string, written: string): string {
  return resolve(folder, written.replaceAll('\\', '/'));
}

/** Throws the reason that a file could not be opened or read, in a user's words. */
export async function explainFileError(file: string, error: NodeJS.ErrnoException): Promise<never> {
  if (error.code === 'ENOENT' || error.code === 'ENOTDIR') {
    const nearest = nearestName(basename(file), await readdir(dirname(file)).catch(() => []));
    const hint =
      nearest && nearest !== basename(file) ? `Did you mean "${nearest}"?` : 'Paths are relative to the problem file.';
    throw new DataError(`The file does not exist. ${hint}`);
  }
  if (error.code === 'EACCES' || error.code === 'EPERM' || error.code === 'EBUSY') {
    throw new DataError('The file may not be read. Check its permissions, and close any program that locks it.');
  }
  throw new DataError(`The file cannot be read: ${error.message}`);
}
