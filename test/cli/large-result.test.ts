import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { deliver } from '../../src/cli/deliver';
import { readResult } from '../../src/results/file';
import { tempFolder } from '../runner/support';

// The real limit is 512 MB.
vi.mock('node:buffer', async (original) => ({
  ...(await original<object>()),
  constants: { MAX_STRING_LENGTH: 20_000 },
}));
afterEach(() => vi.restoreAllMocks());

const small = JSON.parse(
  fs.readFileSync(path.join(__dirname, '../fixtures/version-1/fit.subgrad-result.json'), 'utf8'),
);

it('saves a result that is too large to read back, and warns of it', async () => {
  const out = path.join(tempFolder(), 'r.json');
  const warn = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  await deliver(small, { out, json: true });
  expect(warn).not.toHaveBeenCalled();

  const large = { ...small, runs: Array(5).fill(small.runs).flat() };
  await deliver(large, { out, json: true });
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^Warning: .*r\.json is over 512 MB/)]]);
  expect(JSON.parse(fs.readFileSync(out, 'utf8'))).toEqual(large);
  await expect(readResult(out)).rejects.toThrow('over 512 MB');
});
