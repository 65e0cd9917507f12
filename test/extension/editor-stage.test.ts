import { expect, it } from 'vitest';
import { countTests } from '../../scripts/count-tests';
import { whyNoCodeServer } from '../editor/rig/install';
import { cannotRun, conclude } from '../editor/rig/report';

const onWindows = (env: NodeJS.ProcessEnv) => conclude([{ name: 'a' }, cannotRun('b', whyNoCodeServer('win32')!, env)]);

it('skips what a system cannot run, in words that npm test counts', () => {
  const { line, exitCode } = onWindows({});
  expect([line, exitCode]).toEqual(['1 passed, 0 failed, 1 skipped', 0]);
  expect(countTests(line, true)).toEqual({ passed: 1, failed: 0, skipped: 1 });
});

it('fails it in CI', () => {
  expect(onWindows({ CI: 'true' })).toEqual({ line: '1 passed, 1 failed, 0 skipped', exitCode: 1 });
});

it('fails where no test was chosen', () => {
  expect(conclude([]).exitCode).toBe(1);
});
