import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { SolveEvent } from '../../src/results/events';
import { parseResult } from '../../src/results/file';
import { SolverClient } from '../../src/runner/client';
import type { Outcome } from '../../src/runner/protocol';
import { dist, ENDLESS, isAlive, KILLED, median, moduleTerm, moduleWith, PATIENTLY, tempFolder } from './support';

function newClient(script = dist('child.js')) {
  const client = new SolverClient(script);
  onTestFinished(() => client.dispose());
  return client;
}

const solving = (problem: object, folder = '.', more = {}) =>
  ({ kind: 'solve', source: { folder, text: JSON.stringify(problem) }, trusted: true, ...more }) as const;

function resultOf(outcome: Outcome) {
  if (outcome.kind !== 'solved') throw new Error(JSON.stringify(outcome));
  return parseResult(JSON.stringify(outcome.result), 'outcome');
}

/** Solves a module's problem on one thread, and stops it at the first event that `stopAt` accepts. */
function solveModule(source: string, problem: object, stopAt?: (event: SolveEvent) => boolean) {
  const controller = new AbortController();
  const request = solving({ objective: [moduleTerm], ...problem }, tempFolder({ 'own.cjs': source }), { threads: 1 });
  return newClient().request(request, { signal: controller.signal, onEvent: (e) => stopAt?.(e) && controller.abort() });
}

const logged = (text: string) => (event: SolveEvent) => event.kind === 'log' && event.text.includes(text);

describe('SolverClient', () => {
  it('answers several requests at once, and stopping one leaves the others alone', async () => {
    const client = newClient();
    client.warm();
    const folder = tempFolder({ 'dados é.csv': 'a,y\n1,2\n2,4\n' });
    const controller = new AbortController();
    const endless = solving({ ...median, runs: [{ method: 'classic' }], stop: ENDLESS });
    const onEvent = (event: SolveEvent) => event.kind === 'progress' && controller.abort();
    const [stopped, solved, previewed, refused] = await Promise.all([
      client.request(endless, { onEvent, signal: controller.signal }),
      client.request(solving(median)),
      client.request({ kind: 'preview', file: path.join(folder, 'dados é.csv') }),
      client.request({ kind: 'check', source: { folder, text: '{ "objectiv": [] }' }, mode: 'edit' }),
    ]);
    expect(resultOf(stopped).runs[0]).toMatchObject({ status: 'cancelled', objective: expect.any(Number) });
    expect(resultOf(solved).runs[2].status).toBe('optimal');
    expect(previewed).toMatchObject({ preview: { columns: [{ name: 'a' }, { name: 'y' }] } });
    expect(refused.kind).toBe('refused');
  });

  it('solves in full in a process whose last request was stopped', async () => {
    const client = newClient();
    client.warm();
    const check = { kind: 'check', source: solving(median).source, mode: 'edit' } as const;
    expect((await client.request(check)).kind).toBe('checked');
    const controller = new AbortController();
    const stopped = client.request(check, { signal: controller.signal });
    controller.abort();
    await stopped;
    expect(resultOf(await client.request(solving(median))).runs[2].status).toBe('optimal');
  });

  it('runs a module only when trusted, and afresh each time', async () => {
    const client = newClient();
    client.warm();
    const folder = tempFolder();
    const request = solving({ objective: [moduleTerm], runs: [{ method: 'classic' }], stop: { cycles: 1 } }, folder);
    const logs: string[] = [];
    const onEvent = (event: SolveEvent) => event.kind === 'log' && logs.push(event.text);
    for (const word of ['first', 'second']) {
      fs.writeFileSync(path.join(folder, 'own.cjs'), moduleWith('', `console.log('${word}');`));
      await client.request(request, { onEvent });
    }
    expect((await client.request({ ...request, trusted: false }, { onEvent })).kind).toBe('refused');
    await client.request({ kind: 'check', source: request.source, mode: 'edit' }, { onEvent });
    expect(logs).toEqual(['first\n', 'second\n']);
  });

  it("keeps a module's own projection on the threads of its runs", async () => {
    const projecting = `${moduleWith()} module.exports.project = (x) => [Math.max(3, x[0])];`;
    const { runs } = resultOf(await solveModule(projecting, { runs: [{ method: 'classic' }], stop: { cycles: 20 } }));
    expect(runs[0]).toMatchObject({ x: [3], objective: 7, last: { x: [3] } });
  });

  it('fails clearly when the process cannot start, and is cancelled once disposed', async () => {
    const client = newClient(dist('absent.js'));
    const message = expect.stringContaining('ended unexpectedly');
    expect(await client.request(solving(median))).toEqual({ kind: 'failed', message });
    client.dispose();
    expect(await client.request(solving(median))).toEqual({ kind: 'cancelled' });
  });
});

describe('faults', () => {
  const quickThen = (stop: object) => [
    { method: 'classic', stop: { cycles: 3 } },
    { method: 'incremental', stop },
  ];

  it('keeps finished runs and partial traces when the process is killed, and the next solve works', async () => {
    const client = newClient();
    const folder = tempFolder({ 'own.cjs': moduleWith('', 'console.log(String(process.pid));') });
    let pid = 0;
    const onEvent = (event: SolveEvent) => {
      if (event.kind === 'log') pid = Number(event.text);
      if (event.kind !== 'progress' || event.run !== 1 || event.trace.cycle.at(-1)! < 10 || !pid) return;
      process.kill(pid, 'SIGKILL');
      pid = 0;
    };
    const request = solving({ objective: [moduleTerm], runs: quickThen(ENDLESS) }, folder, { threads: 1 });
    const outcome = await client.request(request, { onEvent });
    expect(outcome).toMatchObject({ fault: expect.stringMatching(KILLED) });
    const [finished, partial] = resultOf(outcome).runs;
    expect(finished).toMatchObject({ status: 'cycleLimit', cycles: 3 });
    expect(partial.status).toBe('failed');
    expect(partial.trace.cycle.length).toBeGreaterThan(10);
    expect(partial.objective).toBeCloseTo(
      [0, 1, 2, 3, 4].reduce((sum, i) => sum + Math.abs(partial.x[0] - i), 0),
      12,
    );
    expect(resultOf(await client.request(solving(median))).runs[2].status).toBe('optimal');
  });

  it('says so when memory runs out in mid-run, and keeps what it has', async () => {
    vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=64');
    onTestFinished(() => void vi.unstubAllEnvs());
    const hog = moduleWith('if (calls > 1000) for (const all = []; ; ) all.push(new Array(1000).fill(calls));');
    const [finished, partial] = resultOf(await solveModule(hog, { runs: quickThen(ENDLESS) })).runs;
    expect(finished.status).toBe('cycleLimit');
    expect(partial).toMatchObject({ status: 'failed', message: expect.stringContaining('ran out of memory') });
    expect(partial.trace.objective[0]).toBe(10);
  });

  it("stops a module's endless loop, and keeps what was printed and found before it", async () => {
    const stuck = moduleWith("if (calls > 1000 && i === 3) { console.log('looping'); for (;;); }");
    const { runs } = resultOf(await solveModule(stuck, { runs: quickThen(ENDLESS) }, logged('looping')));
    expect(runs.map((run) => run.status)).toEqual(['cycleLimit', 'cancelled']);
    expect(runs[1].trace.objective[0]).toBe(10);
    // On a very busy machine the process may be killed before it can say where it was.
    expect(runs[1].message).toMatch(/inside component 3 of the module|by force/);
  });

  it('stops a module that never finishes loading', async () => {
    const outcome = await solveModule("console.log('looping'); for (;;);", {}, logged('looping'));
    expect(['failed', 'cancelled']).toContain(outcome.kind);
  });

  it('ends a stuck module at stop.seconds, names the component, and goes on to the next run', async () => {
    const once = "const fs = require('node:fs'); const mark = __filename + '.stuck';";
    const stuck = moduleWith("if (i === 4 && !fs.existsSync(mark)) for (fs.writeFileSync(mark, ''); ; );", once);
    const runs = [
      // Long enough for a loaded machine to get as far as the loop.
      { method: 'classic', stop: { seconds: 3 } },
      { method: 'classic', stop: { cycles: 20 } },
    ];
    const result = resultOf(await solveModule(stuck, { runs }));
    expect(result.runs[0]).toMatchObject({ status: 'timeLimit', message: expect.stringContaining('component 4') });
    expect(result.runs[1]).toMatchObject({ status: 'cycleLimit', cycles: 20 });
  });

  it('fails only the run in which a module calls process.exit', async () => {
    const quitter = moduleWith('if (x[0] > 50 && i === 2) process.exit(3);');
    const runs = [{ method: 'classic', step: { rule: 'constant', size: [100, 0.1] } }];
    const result = resultOf(await solveModule(quitter, { runs, stop: { cycles: 20 } }));
    expect(result.runs.map((run) => run.status)).toEqual(['failed', 'cycleLimit']);
    expect(result.runs[0].message).toMatch(/component 2 .*exit code 3/);
  });

  it('leaves no process when it is disposed in mid-run', async () => {
    const client = newClient();
    const folder = tempFolder({
      'own.cjs': moduleWith('if (calls > 100) { console.log(`${process.pid}`); for (;;); }'),
    });
    let pid = 0;
    const onEvent = (event: SolveEvent) => event.kind === 'log' && ((pid = Number(event.text)), client.dispose());
    const request = solving({ objective: [moduleTerm], runs: [{ method: 'classic' }] }, folder);
    expect(resultOf(await client.request(request, { onEvent })).runs[0].status).toBe('cancelled');
    await vi.waitFor(() => expect(isAlive(pid)).toBe(false), PATIENTLY);
  });
});
