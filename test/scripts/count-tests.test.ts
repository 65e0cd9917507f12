import { expect, it } from 'vitest';
import { countTests } from '../../scripts/count-tests';

it.each([
  [
    ' Test Files  1 failed | 4 passed (5)\n      Tests  \x1b[31m2 failed\x1b[39m | 30 passed | 1 skipped (33)\n',
    false,
    [30, 2, 1],
  ],
  ['  3 passing (2m)\n  1 pending\n\n  4 passing (1s)\n', true, [7, 0, 1]],
  ['a9a-hinge  0.5 s  ok\n25 passed, 1 failed\n', false, [25, 1, 0]],
  ['', true, [1, 0, 0]],
  ['', false, [0, 1, 0]],
  ['      Tests  30 passed (30)\n     Errors  1 error\n', false, [30, 1, 0]],
])('counts the tests of a stage, and never hides its failure (%#)', (output, succeeded, [passed, failed, skipped]) => {
  expect(countTests(output, succeeded)).toEqual({ passed, failed, skipped });
});
