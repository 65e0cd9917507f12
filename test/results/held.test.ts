import { readdirSync, readFileSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { checkWritable, writeAtomically } from '../../src/results/atomic';
import { tempFolder } from '../runner/support';

vi.mock('node:timers/promises', () => ({ setTimeout: async () => undefined }));
afterEach(() => vi.restoreAllMocks());

const actAs = (platform: NodeJS.Platform) => vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
const failure = (code: string) => Object.assign(new Error(code), { code });
const earlierFile = () => path.join(tempFolder({ 'r.json': 'earlier' }), 'r.json');
const stateOf = (file: string) => [readFileSync(file, 'utf8'), ...readdirSync(path.dirname(file))];

it('replaces a file that is really open, once it is closed', async () => {
  const file = earlierFile();
  const reader = await fs.open(file);
  const { rename } = fs;
  vi.spyOn(fs, 'rename').mockImplementation((from, to) => rename(from, to).finally(() => reader.close()));
  await writeAtomically(file, 'later');
  expect(stateOf(file)).toEqual(['later', 'r.json']);
});

describe.each(['EPERM', 'EACCES', 'EBUSY'])('a rename that fails with %s', (code) => {
  it('is made on Windows when the file is released', async () => {
    const file = earlierFile();
    actAs('win32');
    vi.spyOn(fs, 'rename').mockRejectedValueOnce(failure(code)).mockRejectedValueOnce(failure(code));
    await writeAtomically(file, 'later');
    expect(stateOf(file)).toEqual(['later', 'r.json']);
  });

  it('is put down to another program if it never is, and changes nothing', async () => {
    const file = earlierFile();
    actAs('win32');
    vi.spyOn(fs, 'rename').mockRejectedValue(failure(code));
    await expect(writeAtomically(file, 'later')).rejects.toThrow(/r\.json: another program has it open\. Close it/);
    expect(stateOf(file)).toEqual(['earlier', 'r.json']);
  });
});

it.each([
  ['linux', 'EPERM', 'permission is denied'],
  ['win32', 'ENOSPC', 'the disk is full'],
] as const)('does not wait on %s for %s', async (platform, code, cause) => {
  const file = earlierFile();
  actAs(platform);
  const rename = vi.spyOn(fs, 'rename').mockRejectedValue(failure(code));
  await expect(writeAtomically(file, 'later')).rejects.toThrow(cause);
  expect(rename).toHaveBeenCalledOnce();
});

it('finds a file writable while a scanner holds the draft, and then removes the draft', async () => {
  const file = earlierFile();
  actAs('win32');
  vi.spyOn(fs, 'rm').mockRejectedValueOnce(failure('EBUSY'));
  await checkWritable(file);
  expect(stateOf(file)).toEqual(['earlier', 'r.json']);
});

it.each([
  ['fit 12:30.json', 'Windows allows no : in the name'],
  ['NUL', 'it is a device'],
])('refuses in advance the name %s on Windows', async (name, cause) => {
  const file = path.join(tempFolder(), name);
  actAs('win32');
  await expect(checkWritable(file)).rejects.toThrow(cause);
});
