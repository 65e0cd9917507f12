import { afterEach, expect, it, vi } from 'vitest';
import { lacks } from '../support/system';

afterEach(() => void vi.unstubAllEnvs().restoreAllMocks());

it.each([
  ['linux', '', false],
  ['win32', '', true],
  ['win32', 'true', false],
] as const)('on %s with CI=%j, whether tests of signals are skipped, with the reason, is %s', (platform, ci, skips) => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue(platform);
  vi.stubEnv('CI', ci);
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  expect(lacks('POSIX signals')).toBe(skips);
  expect(log.mock.calls).toEqual(skips ? [[expect.stringContaining('lacks POSIX signals')]] : []);
});
