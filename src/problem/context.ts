import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Provenance } from '../core/result';
import { DataError } from '../data/errors';
import { explainFileError } from '../data/paths';
import type { FileFacts, ReadContext, ReadSettings } from '../data/types';
import { ArenaFullError, type Arena } from '../kernels/arena';
import { refuse, type Issue, type KeyPath } from './errors';
import type { LoadOptions } from './options';
import { readSettings } from './schema/common';

/** What a problem's terms and constraints gather while they load. */
export interface Loading {
  arena: Arena;
  folder: string;
  options: LoadOptions;
  warnings: Issue[];
  inputs: Provenance['inputs'];
}

/** The means of one term or constraint to read files and to complain. Paths are relative to it. */
export class LoadContext {
  readonly arena: Arena;
  readonly options: LoadOptions;

  constructor(
    private readonly loading: Loading,
    private readonly path: KeyPath,
  ) {
    ({ arena: this.arena, options: this.options } = loading);
  }

  refuse(path: KeyPath, message: string, more?: Partial<Issue>): never {
    return refuse([...this.path, ...path], message, more);
  }

  /** For data that come from no file. `what` is how the message calls them. */
  refuseFileKeys(spec: object, keys: readonly string[], what = 'data'): void {
    const stray = keys.find((key) => (spec as Record<string, unknown>)[key] !== undefined);
    if (stray) this.refuse([stray], `"${stray}" applies only to ${what} from a file. Remove it.`, { onKey: true });
  }

  warn(path: KeyPath, message: string, more?: Partial<Issue>): void {
    this.loading.warnings.push({ severity: 'warning', message, path: [...this.path, ...path], ...more });
  }

  /** Reads the file that the setting `key` names, records it as an input, and reports its faults at that setting. */
  async read<Read extends Pick<FileFacts, 'hash' | 'warnings'>>(
    key: string,
    written: string,
    reader: (file: string, context: ReadContext) => Promise<Read>,
  ): Promise<Read> {
    // A problem written on Windows should open anywhere.
    const file = resolve(this.loading.folder, written.replaceAll('\\', '/'));
    const { onProgress, signal } = this.options;
    try {
      const facts = await stat(file).catch((error: NodeJS.ErrnoException) => explainFileError(file, error));
      if (!facts.isFile()) throw new DataError('This is not a file. Name a file inside it.');
      const read = await reader(file, { arena: this.arena, signal, onProgress: (done) => onProgress?.(written, done) });
      for (const warning of read.warnings) this.warn([key], `${written}: ${warning}`);
      this.loading.inputs.push({ path: written, hash: read.hash, bytes: facts.size, modified: facts.mtimeMs });
      return read;
    } catch (error) {
      if (error instanceof DataError) this.refuseData(error, key, written, file);
      if (error instanceof ArenaFullError) this.refuse([key], `${written}: ${error.message}`);
      throw error;
    }
  }

  private refuseData({ message, fault }: DataError, key: string, written: string, file: string): never {
    const { line, column, setting = [key], nearest, cure } = fault;
    const where = [written, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(', ');
    const more: Partial<Issue> = existsSync(file) ? { data: { file, line, column } } : {};
    if (nearest !== undefined) more.fix = { kind: 'rename', to: nearest };
    else if (cure) {
      const title = `Set "${cure.key}": ${JSON.stringify(cure.value)}`;
      more.fix = { kind: 'set', title, path: [...this.path, cure.key], value: cure.value };
    }
    return this.refuse(setting, `${where}: ${message}`, more);
  }
}

export const READ_KEYS = Object.keys(readSettings) as (keyof ReadSettings)[];

export function readSettingsOf(spec: ReadSettings): ReadSettings {
  return Object.fromEntries(READ_KEYS.filter((key) => spec[key] !== undefined).map((key) => [key, spec[key]]));
}
