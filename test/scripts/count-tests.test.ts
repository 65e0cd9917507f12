import { expect, it } from 'vitest';
import { countTests, summarise } from '../../scripts/count-tests';

it.each([
  [
    ' Test Files  1 failed | 4 passed (5)\n      Tests  \x1b[31m2 failed\x1b[39m | 30 passed | 1 skipped (33)\n',
    false,
    [30, 2, 1],
  ],
  ['  3 passing (2m)\n  1 pending\n\n  4 passing (1s)\n', true, [7, 0, 1]],
  ['a9a-hinge  0.5 s  ok\n25 passed, 1 failed\n', false, [25, 1, 0]],
  ['It needs Linux.\r\n0 passed, 0 failed, 4 skipped\r\n', true, [0, 0, 4]],
  ['  0 passing (1ms)\n  3 pending\n', true, [0, 0, 3]],
  ['', true, [1, 0, 0]],
  ['', false, [0, 1, 0]],
  ['      Tests  30 passed (30)\n     Errors  1 error\n', false, [30, 1, 0]],
])('counts the tests of a stage, and never hides its failure (%#)', (output, succeeded, [passed, failed, skipped]) => {
  expect(countTests(output, succeeded)).toEqual({ passed, failed, skipped });
});

it('fails a stage that must run, if it skipped everything', () => {
  const count = (output: string) => countTests(output, true, { mustRun: true });
  expect(count('0 passed, 0 failed, 4 skipped\n')).toEqual({ passed: 0, failed: 1, skipped: 4 });
  expect(count('2 passed, 0 failed, 4 skipped\n')).toEqual({ passed: 2, failed: 0, skipped: 4 });
});

it('never calls a skipped stage ok, and counts the skips', () => {
  const stages = [
    { name: 'unit', passed: 5, failed: 0, skipped: 1 },
    { name: 'editor', passed: 0, failed: 0, skipped: 4 },
    { name: 'install', passed: 1, failed: 1, skipped: 0 },
  ];
  expect(summarise(stages).split('\n')).toEqual([
    'ok    unit (5 of 5, with 1 skipped)',
    'skip  editor (4 skipped)',
    'FAIL  install (1 of 2)',
    '6 passed, 1 failed, 5 skipped',
  ]);
});
