import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import type { Result, RunResult, Trace } from '../../src/core/result';
import { loadProblem } from '../../src/problem/load';
import type { SolveEvent } from '../../src/results/events';
import { exportResult } from '../../src/results/exports';
import { solveProblem } from '../../src/runner/solver';
import { launch } from '../support/chromium';
import { lacks } from '../support/system';
import { Panel } from './browser';
import { awkward, AWKWARD_NAMES, HARD_CASES, makeResult, makeRun, race, series, sweep } from './results';

const withChromium = describe.skipIf(lacks('Chromium'));

let browser: Browser;
let panel: Panel;

beforeAll(async () => {
  browser = await launch();
  panel = await Panel.open(browser);
});
afterAll(() => browser?.close());
beforeEach(() => panel.reload(true));
afterEach(() => expect(panel.faults.splice(0)).toEqual([]));

const eventually = (check: () => Promise<unknown>) => vi.waitFor(check, { timeout: 60_000 });
const runNames = () => panel.texts('[data-column=run]');
const hasFocus = (selector: string) => panel.page.locator(selector).evaluate((node) => node.matches(':focus-within'));

withChromium('a result', () => {
  it('is asked for, and shown with its formula, verdict, charts and table', async () => {
    expect(await panel.posted()).toEqual([{ kind: 'ready' }]);
    await panel.show(race(), { notice: 'The data have changed.' });
    expect(await panel.texts('[data-role=formula] math')).toEqual([expect.stringContaining('∑')]);
    expect(await panel.text('size')).toBe('2 variables · 21 components · 21 rows');
    expect(await panel.text('verdict')).toContain(
      'incremental reached relative error 1e-3 in 29 cycles, classic in 876.',
    );
    expect([await panel.text('proof'), await panel.text('notice')]).toEqual(['Not proven', 'The data have changed.']);
    const [classic, incremental] = await panel.charts();
    expect([classic.chart, incremental.chart, incremental.points]).toEqual(['classic', 'incremental', 51]);
    expect([classic.x, classic.y]).toEqual([incremental.x, incremental.y]);
    expect(Math.min(classic.coloured, incremental.coloured)).toBeGreaterThan(100);
  });

  it('keeps how it is viewed across a reload', async () => {
    await panel.show(race());
    await panel.choose('measure', 'best');
    await panel.choose('against', 'seconds');
    await panel.click('[data-control=overlaid]');
    await panel.click('[data-legend=classic]');
    await panel.click('[data-sort=cycles]');
    await panel.page.press('[data-chart]', '+');
    const [{ x, y }] = await panel.charts();
    await panel.reload();
    await panel.show(race());
    expect(await panel.charts()).toMatchObject([{ chart: 'all runs', points: 51, x, y }]);
    expect(await panel.page.getAttribute('[data-chart]', 'aria-label')).toBe('all runs: best f against seconds');
    expect(await runNames()).toEqual(['incremental', 'classic']);
    expect(await panel.page.evaluate('JSON.parse(sessionStorage.state).id')).toBe('one');
  });

  it('zooms both charts with a drag, and back with a double click', async () => {
    await panel.show(race());
    const [before] = await panel.charts();
    const canvas = panel.page.locator('[data-chart=classic]');
    await canvas.dragTo(canvas, { sourcePosition: { x: 150, y: 40 }, targetPosition: { x: 300, y: 150 } });
    const [classic, incremental] = await panel.charts();
    expect(classic.x).not.toBe(before.x);
    expect([incremental.x, incremental.y]).toEqual([classic.x, classic.y]);
    await canvas.dblclick();
    expect((await panel.charts())[1]).toMatchObject({ x: before.x, y: before.y });
  });

  it('zooms with the wheel and pans, only with the keys that ask for it', async () => {
    await panel.show(race());
    const { keyboard, mouse } = panel.page;
    const ends = async () => (await panel.charts())[1].x!.split(',').map(Number);
    const [low, high] = await ends();
    const canvas = panel.page.locator('[data-chart=classic]');
    await canvas.dispatchEvent('wheel', { deltaY: -1 });
    expect(await ends()).toEqual([low, high]);
    await canvas.dispatchEvent('wheel', { deltaY: -1, ctrlKey: true, metaKey: true });
    const [zoomedLow, zoomedHigh] = await ends();
    expect(zoomedHigh - zoomedLow).toBeLessThan(high - low);
    await canvas.hover();
    await keyboard.down('Shift');
    await mouse.down();
    await mouse.move(100, 300, { steps: 3 });
    await mouse.up();
    await keyboard.up('Shift');
    const [pannedLow, pannedHigh] = await ends();
    expect(pannedLow).toBeGreaterThan(zoomedLow);
    expect(pannedHigh - pannedLow).toBeCloseTo(zoomedHigh - zoomedLow);
  });

  it('has tooltips with the values themselves', async () => {
    await panel.page.evaluate(`window.written = new Set(); const { fillText } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.fillText = function (...all) { written.add(all[0]); fillText.apply(this, all); }; 0`);
    await panel.show(makeResult([makeRun('classic', [1234.5])]));
    await panel.page.hover('[data-chart]', { position: { x: 505, y: 120 } });
    await eventually(async () => expect(await panel.page.evaluate('[...written]')).toContain('f(x): 1234.5'));
  });

  it('works by keyboard', async () => {
    const result = race();
    result.runs[1].guarantee = { theorem: 'Proposition 3.5', statement: 'It converges.' };
    await panel.show(result);
    const { keyboard } = panel.page;
    const tabTo = async (selector: string) => {
      for (let presses = 0; presses < 30 && !(await hasFocus(selector)); presses++) await keyboard.press('Tab');
    };
    await tabTo('[data-action=export]');
    for (const key of ['Enter', 'ArrowDown', 'Enter']) await keyboard.press(key);
    expect((await panel.posted()).at(-1)).toEqual({ kind: 'export', format: 'traces' });
    await tabTo('[data-control=logY]');
    await keyboard.press('Space');
    expect(Number((await panel.charts())[0].y!.split(',')[1])).toBeGreaterThan(8);
    await tabTo('[data-run=classic]');
    for (const key of ['Space', 'ArrowDown', 'Enter']) await keyboard.press(key);
    expect((await panel.charts()).map(({ points }) => points)).toEqual([0, 51]);
    expect(await panel.text('run-details')).toContain('Proposition 3.5It converges.');
  });

  it('sends its commands, and a PNG of the charts', async () => {
    await panel.show(race());
    for (const action of ['runAgain', 'continue', 'openProblem', 'export'])
      await panel.click(`[data-action=${action}]`);
    await panel.click('[data-export=png]');
    const posted = await panel.posted();
    expect(posted.map(({ kind }) => kind)).toEqual(['ready', 'runAgain', 'continue', 'openProblem', 'export']);
    const png = Buffer.from((posted[4] as { png: string }).png, 'base64');
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16) > 1800, png.length > 20_000]).toEqual([
      'PNG',
      true,
      true,
    ]);
    await panel.show(race(), { canRun: false });
    expect(await panel.page.isVisible('[data-action=runAgain]')).toBe(false);
  });

  it('follows the theme, and fits a narrow column', async () => {
    await panel.show(sweep([0.1, 0.01]));
    const stroke = () => panel.page.locator('.legend path').first().getAttribute('stroke');
    const dark = await stroke();
    await panel.page.evaluate(`document.body.className = 'vscode-light'`);
    expect(await stroke()).not.toBe(dark);
    await panel.page.setViewportSize({ width: 300, height: 900 });
    await eventually(async () => expect(await panel.page.evaluate('document.documentElement.scrollWidth')).toBe(300));
    await panel.page.setViewportSize({ width: 1000, height: 900 });
  });

  it('gives way to a message', async () => {
    await panel.show(race());
    await panel.send({ kind: 'message', title: 'plant', text: 'The file is gone.' });
    expect([await panel.text('message'), await panel.page.isVisible('main')]).toEqual(['The file is gone.', false]);
  });
});

withChromium('hard cases', () => {
  it.each(Object.entries(HARD_CASES))('draws %s', async (_, make) => {
    const result = make();
    await panel.show(result);
    expect(await runNames()).toEqual(result.runs.map(({ name }) => name));
    for (const { chart, points, coloured } of await panel.charts()) {
      const hasPoints = result.runs.some(({ method, trace }) => method === chart && trace.cycle.length > 0);
      expect([points > 0, coloured > 0]).toEqual([hasPoints, hasPoints]);
    }
    expect(await panel.page.textContent('main')).not.toMatch(/NaN|Infinity|undefined|null/);
  });

  it("keeps users' text as text, in the page and in the report", async () => {
    await panel.show(awkward(), { title: '<b>x</b>', notice: '<b>x</b>' });
    await panel.click('[data-run="=1+1"]');
    await panel.click('[data-section=problem] h2');
    expect(await runNames()).toEqual(AWKWARD_NAMES);
    expect(await panel.texts('[data-listing] td:first-child')).toEqual(AWKWARD_NAMES);
    expect(await panel.page.locator('b').count()).toBe(0);

    const report = await browser.newPage();
    await report.setContent(exportResult(awkward(), 'html', '<b>x</b>'));
    expect(await report.locator('td:first-child').allTextContents()).toEqual([...AWKWARD_NAMES, ...AWKWARD_NAMES]);
    expect(await report.locator('b, script, link, [src], [href]').count()).toBe(0);
    expect([await report.title(), await report.locator('svg[role=img]').count()]).toEqual(['<b>x</b>', 2]);
    await report.close();
  });

  it('scrolls, sorts and filters 50,000 variables with a few rows in the page', async () => {
    const x = series(49_999, (at) => (at === 777 ? -5 : at));
    const variableNames = x.map((_, at) => `v${at}`);
    await panel.show(makeResult([makeRun('auto', [1], { x })], { problem: { variables: x.length, variableNames } }));
    const names = () => panel.texts('[data-listing] td:first-child');
    expect(await names()).toHaveLength(12);
    await panel.page.locator('[data-listing] .scroller').evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await eventually(async () => expect((await names()).at(-1)).toBe('v49999'));
    await panel.click('[data-listing] [data-sort="1"]');
    expect((await names()).slice(0, 2)).toEqual(['v777', 'v0']);
    await panel.page.fill('[data-listing] input', 'V4321');
    expect([(await names())[0], await panel.text('count')]).toEqual(['v4321', '11 of 50,000']);
  });
});

withChromium('further sections', () => {
  it('lays out a sweep', async () => {
    await panel.show(sweep([0.1, 0.01]));
    expect(await panel.texts('[data-role=sweep] td:nth-child(3)')).toEqual(['100', '> 500']);
    expect(await panel.charts('sweep-0')).toMatchObject([{ points: 4 }]);
  });

  it('replays a path', async () => {
    const path = {
      points: series(6, (k) => k / 6).map((at): [number, number] => [at, at * at]),
      cycleStarts: [0, 3, 6],
    };
    const picture: Result['picture'] = { xRange: [0, 1], yRange: [0, 1], size: 2, values: [0, 1, 1, null] };
    await panel.show(makeResult([makeRun('incremental', [3, 2, 1], { path })], { picture }));
    const [whole] = await panel.charts('paths');
    for (const key of ['Home', 'ArrowRight']) await panel.page.press('[data-control=replay]', key);
    const [begun] = await panel.charts('paths');
    expect([whole.points, begun.points, begun.coloured < whole.coloured]).toEqual([3, 1, true]);
    expect(await panel.text('replay-position')).toBe('cycle 1, sub-step 1 of 3');
    await panel.page.press('[data-control=replay]', 'End');
    await panel.page.press('[data-control=replay]', 'ArrowLeft');
    await panel.click('[data-action=replay]');
    await eventually(async () => expect(await panel.text('replay-position')).toBe('after 2 cycles'));
  });

  it("shows residuals, and a dual's integer solution", async () => {
    const residuals = [
      { term: 0, rows: 2, quartiles: [-1, 0, 1, 2, 3], sample: { row: [1, 2], fitted: [4, 5], residual: [-1, 3] } },
    ];
    const integer = { value: 102, gap: 0.02, choices: [{ block: 'job 1', choice: 'agent 2' }] };
    const primal = { fractional: { value: null, choices: [] }, integer };
    await panel.show(makeResult([makeRun('classic', [1], { residuals }), makeRun('auto', [2], { primal })]));
    await panel.choose('solution', 'classic');
    expect(await panel.charts('residuals-0')).toMatchObject([{ points: 2 }]);
    await panel.choose('solution', 'auto');
    expect(await panel.texts('[data-listing="Integer solution"] td')).toEqual(['job 1', 'agent 2']);
    expect(await panel.page.textContent('[data-listing="Integer solution"]')).toContain('value 102: 2% from the bound');
  });
});

withChromium('a live solve', () => {
  const result = race();
  const progress = ({ settings, trace }: RunResult, from: number, to: number): SolveEvent => {
    const part = Object.fromEntries(Object.entries(trace).map(([key, column]) => [key, column.slice(from, to)]));
    return { kind: 'progress', run: settings.index, trace: part as Trace, fraction: 0.5 };
  };
  const started: SolveEvent = {
    kind: 'started',
    problem: result.problem,
    plans: result.runs.map((run) => run.settings),
    warnings: [],
  };
  const begin = (...events: SolveEvent[]) => panel.send({ kind: 'live', id: 'one', title: 'plant', events });
  const tell = (...events: SolveEvent[]) => panel.send(...events.map((event) => ({ kind: 'event' as const, event })));
  const hasDrawn = (...points: number[]) =>
    eventually(async () => expect((await panel.charts()).map((chart) => chart.points)).toEqual(points));

  it('can be stopped while it reads, and draws what comes', async () => {
    await begin({ kind: 'loading', file: 'C:\\data\\plant.csv', fraction: 0.4 });
    expect(await panel.text('message')).toBe('Reading plant.csv…');
    await panel.click('[data-action=stop]');
    expect((await panel.posted()).at(-1)).toEqual({ kind: 'stop' });
    await tell(started, progress(result.runs[0], 0, 10));
    await hasDrawn(10, 0);
    expect([await panel.texts('[data-column=status]'), await panel.text('proof')]).toEqual([
      ['running', 'waiting'],
      'Running',
    ]);
    await tell(progress(result.runs[0], 10, 30), { kind: 'finished', run: 1, result: result.runs[1] });
    await hasDrawn(30, 51);
    expect(await panel.texts('[data-column=status]')).toEqual(['running', 'cycle limit']);
    await panel.show(result);
    expect([await panel.page.isVisible('[data-action=stop]'), await hasFocus('[data-action=runAgain]')]).toEqual([
      false,
      true,
    ]);
  });

  it('keeps the zoom, the focus and an open list', async () => {
    await begin(started, progress(result.runs[0], 0, 10));
    await panel.page.press('[data-chart=classic]', '-');
    const [{ x, y }] = await panel.charts();
    await panel.click('[data-control=measure]');
    await panel.page.locator('[value=best]').waitFor();
    await tell(progress(result.runs[0], 10, 20), { kind: 'reference', reference: result.reference! });
    await hasDrawn(20, 0);
    expect((await panel.charts())[0]).toMatchObject({ x, y });
    expect([await panel.page.isVisible('[value=best]'), await hasFocus('[data-control=measure]')]).toEqual([
      true,
      true,
    ]);
    await panel.page.keyboard.press('Escape');
    await panel.page.locator('[data-control=measure]:focus-within [value=error]').waitFor({ state: 'attached' });
    await panel.click('[data-sort=cycles]');
    await panel.page.focus('[data-run=classic]');
    await tell(progress(result.runs[1], 0, 40));
    await hasDrawn(20, 40);
    expect([await runNames(), await hasFocus('[data-run=classic]')]).toEqual([['classic', 'incremental'], true]);
  });

  it('draws a real solve from its events as it does from its result', async () => {
    const value = {
      objective: [
        {
          type: 'absolute',
          data: {
            A: [
              [1, 0],
              [0, 1],
              [1, 1],
            ],
            b: [1, 2, 4],
          },
        },
        { type: 'l1', weight: 1e-7 },
      ],
      constraint: { type: 'ball', radius: 5 },
      stop: { cycles: 30 },
    };
    const events: SolveEvent[] = [];
    const loaded = await loadProblem({ folder: '.', value }, { modules: 'run' });
    const solved = await solveProblem(loaded, { onEvent: (event) => events.push(structuredClone(event)) });
    await begin(...events);
    const live = await panel.charts();
    await panel.show(solved);
    expect((await panel.charts()).map(({ points, x, y }) => ({ points, x, y }))).toEqual(
      live.map(({ points, x, y }) => ({ points, x, y })),
    );
    expect(live.map(({ chart, points }) => [chart, points > 1])).toEqual([
      ['classic', true],
      ['incremental', true],
      ['auto', true],
    ]);
    expect([await panel.text('proof'), await panel.page.locator('math').count()]).toEqual(['Proven optimal', 1]);
    expect(await panel.charts('residuals-0')).toMatchObject([{ points: 3 }]);
    expect((await panel.charts('paths'))[0].points).toBeGreaterThan(60);
  });

  it('loses nothing while it is hidden', async () => {
    await begin(started, progress(result.runs[0], 0, 10));
    await panel.click('[data-control=overlaid]');
    await panel.reload();
    await begin(started, progress(result.runs[0], 0, 10), progress(result.runs[0], 10, 25));
    await hasDrawn(25);
  });
});
