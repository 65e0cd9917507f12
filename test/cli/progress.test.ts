import { expect, it } from 'vitest';
import { ProgressBar } from '../../src/cli/progress';
import type { SolveEvent } from '../../src/results/events';

const trace = { cycle: [7], seconds: [0], objective: [3], best: [2.5] };
const events = [
  {
    kind: 'started',
    plans: [
      { index: 0, name: 'classic' },
      { index: 1, name: 'incremental' },
    ],
  },
  { kind: 'finished', run: 0 },
  { kind: 'progress', run: 1, trace, fraction: 0.5 },
] as SolveEvent[];

function written(terminal: object) {
  let text = '';
  const bar = new ProgressBar({ ...terminal, write: (more: string) => (text += more) });
  events.forEach((event) => bar.follow(event));
  bar.print('a line\n');
  return text;
}

it('shows the share of all runs on a terminal, and makes way for other output', () => {
  const bar = `${'█'.repeat(15)}${'░'.repeat(5)}  75%`;
  expect(written({ isTTY: true })).toBe(`\r\x1b[K${bar}  incremental: cycle 7, best 2.5\r\x1b[Ka line\n`);
  expect(written({ isTTY: true, columns: 26 })).toBe(`\r\x1b[K${bar}\r\x1b[Ka line\n`);
});

it('shows no bar elsewhere', () => {
  expect(written({})).toBe('a line\n');
});

it('shows which table is under way', () => {
  let text = '';
  const bar = new ProgressBar({ isTTY: true, write: (more: string) => (text += more) });
  bar.follow({ kind: 'tabulating', table: '3.3', fraction: 0.5 });
  expect(text).toBe(`\r\x1b[K${'█'.repeat(10)}${'░'.repeat(10)}  50%  Table 3.3`);
});
