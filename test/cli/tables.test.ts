import { expect, it, onTestFinished } from 'vitest';
import { SolverClient } from '../../src/runner/client';
import { cli, dist, tempFolder } from '../runner/support';

// The limit only catches a hang: this makes 200 runs.
it('prints the four tables, ours beside the published counts, and nothing else', { timeout: 900_000 }, async () => {
  const { code, stdout, stderr } = await cli(tempFolder(), 'tables');
  expect([code, stderr]).toEqual([0, '']);
  expect(stdout.match(/^## .*/gm)).toEqual(['3.1', '3.2', '3.3', '3.4'].map((number) => `## Table ${number}`));
  expect(stdout.match(/^\| +[\d.e]+ \|( +\d+( \(\d+–\d+\))? \|){4}$/gm)).toHaveLength(20);
  const ours = Number(/^\| +0\.007 \| +4150 \| +(\d+)/m.exec(stdout)?.[1]);
  expect(Math.abs(ours - 4150)).toBeLessThanOrEqual(0.12 * 4150);
});

it('reports its progress, and gives no table when it is stopped', async () => {
  const client = new SolverClient(dist('child.js'));
  onTestFinished(() => client.dispose());
  const controller = new AbortController();
  const events = [];
  const onEvent = (event) => event.kind === 'tabulating' && events.push(event) === 2 && controller.abort();
  const outcome = await client.request({ kind: 'tables' }, { onEvent, signal: controller.signal });
  expect(outcome).toEqual({ kind: 'cancelled' });
  expect(events.slice(0, 2)).toEqual([0, 0.05].map((fraction) => ({ kind: 'tabulating', table: '3.1', fraction })));
});
