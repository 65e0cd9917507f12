import { mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import type { Result } from '../../src/core/result';
import { hashFile } from '../../src/data/hash';
import { isSameFile, isSameProblem, matchRuns } from '../../src/extension/history/staleness';
import { HistoryStore } from '../../src/extension/history/store';

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'subgrad-history-'))));
afterEach(() => rmSync(folder, { recursive: true }));

const RESULT = { version: 1, problem: { sense: 'min' }, runs: [], provenance: { inputs: [] } } as unknown as Result;

async function storeWith(...problems: string[]) {
  const store = new HistoryStore(folder);
  const ids = problems.map(() => store.newId());
  for (const [at, id] of ids.entries()) await store.save(id, problems[at], RESULT);
  const listed = async () => (await new HistoryStore(folder).list()).map(({ id }) => ids.indexOf(id));
  return { store, ids, listed, bytes: (await store.list())[0].bytes };
}

describe('the history', () => {
  it('keeps the newest results of each problem', async () => {
    const { store, ids, listed } = await storeWith('a', 'b', 'a', 'a');
    await store.prune({ resultsPerProblem: 2, bytes: Infinity }, ids[3]);
    expect(await listed()).toEqual([3, 2, 1]);
    expect(readdirSync(folder)).toHaveLength(6);
  });

  it('keeps within its size, but for the result just saved', async () => {
    const { store, ids, listed, bytes } = await storeWith('a', 'b', 'c');
    await store.prune({ resultsPerProblem: 9, bytes: 2 * bytes }, ids[2]);
    expect(await listed()).toEqual([2, 1]);
    await store.prune({ resultsPerProblem: 9, bytes: 1 }, ids[1]);
    expect(await listed()).toEqual([1]);
  });

  it('passes over a damaged entry, and clears away what a crash left long ago', async () => {
    const { store, ids, listed } = await storeWith('a', 'a', 'a', 'a');
    writeFileSync(join(folder, `${ids[0]}.entry.json`), '{"vers');
    for (const id of [ids[1], ids[2]]) rmSync(join(folder, `${id}.entry.json`));
    for (const id of [ids[1], ids[3]]) utimesSync(store.fileOf(id), 1e9, 1e9);
    await store.prune({ resultsPerProblem: 9, bytes: Infinity }, ids[3]);
    expect(await listed()).toEqual([3]);
    expect(ids.map((id) => readdirSync(folder).includes(`${id}.subgrad-result.json`))).toEqual([
      true,
      false,
      true,
      true,
    ]);
  });
});

describe('what makes a result stale', () => {
  it('is the problem, and not its layout or its runs', () => {
    const before = '{"objective":[{"type":"l1","weight":1}],"start":2}';
    expect(isSameProblem(before, '// x\n{"start":2.0,"objective":[{"weight":1,"type":"l1"},],"runs":[]}')).toBe(true);
    expect(isSameProblem(before, before.replace('2', '3'))).toBe(false);
    expect(isSameProblem(before, '')).toBe(false);
  });

  it('follows a run that has moved, and no run across a change of `stop`', () => {
    const text = (runs: string[], cycles = 1) =>
      JSON.stringify({ stop: { cycles }, runs: runs.map((method) => ({ method })) });
    expect(matchRuns(text(['a', 'b', 'b']), text(['b', 'c', 'b', 'a']))).toEqual([1, -1, 2, 0]);
    expect(matchRuns(text(['a']), text(['a'], 2))).toEqual([-1]);
  });

  it('is the content of a data file, even at the same size', async () => {
    const file = join(folder, 'data.csv');
    writeFileSync(file, '1,2');
    const before = { path: file, hash: await hashFile(file), bytes: 3, modified: 0 };
    expect(await isSameFile(file, before)).toBe(true);
    writeFileSync(file, '1,3');
    utimesSync(file, 1e9, 1e9);
    expect(await isSameFile(file, before)).toBe(false);
    rmSync(file);
    expect(await isSameFile(file, before)).toBe(false);
  });
});
