// Results on disk. Each has a small entry file beside it, so that listing them parses no result. There is no index
// that two windows could spoil for each other.
import { randomBytes } from 'node:crypto';
import { mkdir, readdir, readFile, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Provenance, Result } from '../../core/result';
import { writeAtomically } from '../../results/atomic';
import { RESULT_SUFFIX, writeResult } from '../../results/file';
import type { RunOutline } from '../messages';

const ENTRY = '.entry.json';
const ID = /^\d{8}T\d{9}Z-[0-9a-f]{6}/;
/** A file with no entry after so long was left by a crash. */
const ABANDONED_MILLISECONDS = 3600_000;

export interface Entry {
  version: 1;
  /** Sorts by the time at which the solve began. */
  id: string;
  file: string;
  provenance: Provenance;
  sense: 'min' | 'max';
  runs: (RunOutline & { entry: number })[];
  /** Of both files, nearly. */
  bytes: number;
  fault?: string;
}

export interface Limits {
  resultsPerProblem: number;
  bytes: number;
}

export class HistoryStore {
  /** An entry never changes once it is written. */
  private readonly known = new Map<string, Entry>();
  private lastTime = 0;

  constructor(readonly folder: string) {}

  newId(): string {
    this.lastTime = Math.max(Date.now(), this.lastTime + 1);
    return `${new Date(this.lastTime).toISOString().replace(/[-:.]/g, '')}-${randomBytes(3).toString('hex')}`;
  }

  fileOf(id: string): string {
    return join(this.folder, id + RESULT_SUFFIX);
  }

  /** Newest first. */
  async list(): Promise<Entry[]> {
    const ids = (await this.names()).filter((name) => name.endsWith(ENTRY)).map((name) => name.slice(0, -ENTRY.length));
    const entries: Entry[] = [];
    for (const id of ids.sort().reverse()) {
      const entry = this.known.get(id) ?? (await this.readEntry(id));
      if (entry) entries.push(entry);
    }
    return entries;
  }

  async of(file: string): Promise<Entry[]> {
    return (await this.list()).filter((entry) => entry.file === file);
  }

  async save(id: string, file: string, result: Result, fault?: string): Promise<void> {
    await mkdir(this.folder, { recursive: true });
    await writeResult(this.fileOf(id), result);
    const runs = result.runs.map(({ name, status, objective, cycles, settings: { entry } }) => {
      return { name, status, objective, cycles, entry };
    });
    const { provenance, problem } = result;
    const bytes = (await stat(this.fileOf(id))).size + JSON.stringify(provenance).length;
    const entry: Entry = { version: 1, id, file, provenance, sense: problem.sense, runs, bytes, fault };
    await writeAtomically(join(this.folder, id + ENTRY), JSON.stringify(entry));
  }

  async delete(ids: string[]): Promise<void> {
    for (const id of ids) {
      this.known.delete(id);
      await rm(join(this.folder, id + ENTRY), { force: true });
      await rm(this.fileOf(id), { force: true });
    }
  }

  /** Deletes the oldest results beyond the limits, but never `spared`, and what a crash has left. */
  async prune(limits: Limits, spared: string): Promise<void> {
    const entries = await this.list();
    const counts = new Map<string, number>();
    let bytes = 0;
    const surplus = entries.filter((entry) => {
      const count = (counts.get(entry.file) ?? 0) + 1;
      counts.set(entry.file, count);
      if (count <= limits.resultsPerProblem) bytes += entry.bytes;
      return entry.id !== spared && (count > limits.resultsPerProblem || bytes > limits.bytes);
    });
    await this.delete(surplus.map(({ id }) => id));

    const names = await this.names();
    for (const name of names.filter((each) => !names.includes(ID.exec(each)?.[0] + ENTRY))) {
      const facts = await stat(join(this.folder, name)).catch(() => undefined);
      if (facts?.isFile() && Date.now() - facts.mtimeMs > ABANDONED_MILLISECONDS) {
        await rm(join(this.folder, name), { force: true });
      }
    }
  }

  private names(): Promise<string[]> {
    return readdir(this.folder).catch(() => []);
  }

  /** An entry that is damaged, or of another version, is passed over. */
  private async readEntry(id: string): Promise<Entry | undefined> {
    try {
      const entry = JSON.parse(await readFile(join(this.folder, id + ENTRY), 'utf8')) as Entry;
      if (entry.version !== 1 || entry.id !== id) return undefined;
      this.known.set(id, entry);
      return entry;
    } catch {
      return undefined;
    }
  }
}
