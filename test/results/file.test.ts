import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkWritable } from '../../src/results/atomic';
import { parseResult, readResult, ResultFileError, writeResult } from '../../src/results/file';
import { cliJson, tempFolder } from '../runner/support';
import { lacks } from '../support/system';

const fixtures = path.resolve(__dirname, '../fixtures/version-1');
const frozen = path.join(fixtures, 'fit.subgrad-result.json');
const text = fs.readFileSync(frozen, 'utf8');
const result = JSON.parse(text);

/** Root may write anywhere, so it acts as nobody for a moment. */
async function asOrdinaryUser(act: () => Promise<void>) {
  const isRoot = process.geteuid?.() === 0;
  if (isRoot) process.seteuid!(65534);
  try {
    await act();
  } finally {
    if (isRoot) process.seteuid!(0);
  }
}

describe('the frozen files of version 1', () => {
  it('open whole', async () => {
    expect(await readResult(frozen)).toEqual(result);
  });

  it('continue to the iterates of an unbroken run', async () => {
    const problem = JSON.parse(fs.readFileSync(path.join(fixtures, 'fit.subgrad.json'), 'utf8'));
    const longer = { ...problem, stop: { cycles: problem.stop.cycles + 8 } };
    const folder = tempFolder({ 'p.json': longer, 'fit.csv': fs.readFileSync(path.join(fixtures, 'fit.csv')) });
    const [continued, unbroken] = [
      await cliJson('.', 'continue', frozen, '--cycles', '8'),
      await cliJson(folder, 'solve', 'p.json'),
    ];
    for (const [index, run] of continued.runs.slice(0, -1).entries()) {
      expect(run.cycles).toBe(longer.stop.cycles);
      expect(run.last.x).toEqual(unbroken.runs[index].last.x.map((value) => expect.closeTo(value, 9)));
    }
    expect(continued.runs.at(-1)).toEqual(result.runs.at(-1));
  });
});

describe('reading', () => {
  it('refuses a file that is cut short, wherever the cut is', () => {
    for (let length = 0; length < text.trimEnd().length; length += 37) {
      expect(() => parseResult(text.slice(0, length), 'r.json')).toThrow('r.json is cut short');
    }
  });

  it.each([
    [{ ...result, version: 2 }, 'version 2, newer than this Subgrad reads'],
    [null, 'not a Subgrad result'],
    [{ objective: [{ type: 'l1' }] }, 'is a problem file'],
    [{ ...result, runs: [{ ...result.runs[0], x: ['1'] }] }, 'damaged at runs[0].x[0]'],
    [{ ...result, runs: [{ ...result.runs[0], trace: { ...result.runs[0].trace, best: [] } }] }, 'differ in length'],
  ])('refuses what is no result of this version (%#)', (value, cause) => {
    expect(() => parseResult(JSON.stringify(value), 'r.json')).toThrow(cause);
  });

  it('takes UTF-16, as PowerShell redirects it, and keeps keys that it does not know', async () => {
    const extended = { ...result, later: 1 };
    const folder = tempFolder({ 'r.json': Buffer.from(`\uFEFF${JSON.stringify(extended)}`, 'utf16le') });
    expect(await readResult(path.join(folder, 'r.json'))).toEqual(extended);
    await expect(readResult(folder)).rejects.toThrow(ResultFileError);
  });
});

describe('writing', () => {
  it('leaves one whole file when several writers race', async () => {
    const file = path.join(tempFolder({ 'r.json': 'earlier' }), 'r.json');
    const versions = [1, 2, 3].map((count) => ({ ...result, runs: result.runs.slice(0, count) }));
    await Promise.all(versions.map((version) => writeResult(file, version)));
    expect(versions).toContainEqual(await readResult(file));
    expect(fs.readdirSync(path.dirname(file))).toEqual(['r.json']);
  });

  it.skipIf(lacks('POSIX permissions'))('leaves an earlier result in a read-only folder as it was', async () => {
    const folder = tempFolder({ 'r.json': 'earlier' });
    const file = path.join(folder, 'r.json');
    fs.chmodSync(folder, 0o555);
    await asOrdinaryUser(async () => {
      await expect(checkWritable(file)).rejects.toThrow('permission is denied');
      await expect(writeResult(file, result)).rejects.toThrow('permission is denied');
    }).finally(() => fs.chmodSync(folder, 0o755));
    expect(fs.readFileSync(file, 'utf8')).toBe('earlier');
  });

  it.skipIf(lacks('symbolic links'))('writes through a link', async () => {
    const folder = tempFolder({ 'r.json': 'earlier' });
    const [file, link] = ['r.json', 'link.json'].map((name) => path.join(folder, name));
    fs.symlinkSync(file, link);
    await writeResult(link, result);
    expect(await readResult(file)).toEqual(result);
  });

  it.skipIf(lacks('POSIX permissions'))('keeps a private file private, also through a link', async () => {
    const file = path.join(tempFolder({ 'r.json': 'earlier' }), 'r.json');
    fs.chmodSync(file, 0o600);
    fs.symlinkSync(file, `${file}.link`);
    await writeResult(`${file}.link`, result);
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
  });
});
