import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Result } from '../../src/core/result';
import { makeAxis, ticksOf } from '../../src/results/analysis/axis';
import { type ChartSettings, convergenceFigure, DEFAULT_CHART } from '../../src/results/analysis/convergence';
import { groupsOf } from '../../src/results/analysis/groups';
import { measuresOf } from '../../src/results/analysis/measures';
import { coloursOf } from '../../src/results/analysis/palette';
import { pathsFigure } from '../../src/results/analysis/paths';
import { pointsOf } from '../../src/results/analysis/plot';
import { HARD_CASES, makeResult, makeRun, race, series, sweep } from './results';

const figureOf = (result: Result, settings: Partial<ChartSettings> = {}) =>
  convergenceFigure(result, { ...DEFAULT_CHART, measure: measuresOf(result)[0], hidden: [], ...settings });
const drawn = (result: Result, label: string, settings: Partial<ChartSettings> = {}) =>
  figureOf(result, settings)
    .plots.flatMap(({ marks }) => marks)
    .find((mark) => mark.label?.includes(label))?.y;

describe('axes', () => {
  it('are finite, not empty and hold every value, whatever the values', () => {
    const value = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constantFrom(0, 1, null));
    fc.assert(
      fc.property(fc.array(value, { maxLength: 4 }), fc.boolean(), (values, log) => {
        const axis = makeAxis('y', [values], { log });
        const [low, high] = axis.range;
        expect(high - low).toSatisfy((span: number) => span > 0 && span < Infinity);
        for (const each of values)
          if (each !== null) expect(axis.place(each)).toSatisfy((at: number) => at >= low && at <= high);
        const labels = ticksOf(axis, axis.range, 5).map(({ label }) => label);
        expect(new Set(labels).size).toBe(labels.length);
        expect(labels.join()).not.toMatch(/NaN|–/);
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  it('give 0 a place of its own below the decades', () => {
    const axis = makeAxis('y', [[0, 1e-8, 1e-4]], { log: true });
    expect(ticksOf(axis, axis.range, 5).map(({ label }) => label)).toEqual([
      '0',
      '1e-8',
      '1e-7',
      '1e-6',
      '1e-5',
      '1e-4',
    ]);
    expect(axis.place(0)).toBeLessThan(axis.place(1e-8));
  });
});

describe('convergence charts', () => {
  it('puts classic and incremental side by side on the same axes, or overlays them', () => {
    const result = race();
    result.runs.reverse();
    const { plots } = figureOf(result);
    expect(plots.map(({ title }) => title)).toEqual(['classic', 'incremental']);
    expect([plots[0].x.range, plots[0].y.range]).toEqual([plots[1].x.range, plots[1].y.range]);
    expect(figureOf(result, { overlaid: true }).plots.map(({ legend }) => legend.length)).toEqual([2]);
  });

  it('offers an error only against a reference, and says which', () => {
    const runs = [makeRun('classic', [5, 3, 4])];
    expect(measuresOf(makeResult(runs))).toEqual(['objective', 'best']);
    const bounded = makeResult(runs, { reference: { kind: 'bound', value: 2 } });
    expect(figureOf(bounded).caption).toContain('against the proven bound 2');
    expect(drawn(bounded, 'classic')).toEqual([3, 1, 2]);
    expect(drawn(bounded, 'classic', { measure: 'gap' })).toEqual([3 / 5, 1 / 3, 1 / 3]);
    expect(figureOf(race()).caption).toContain('against the known optimum 10');
  });

  it.each([1, -1])("draws the theorem's floor and the level on the right side of the optimum, with sign %i", (sign) => {
    const sense = sign > 0 ? 'min' : 'max';
    const run = makeRun('incremental', [9 * sign, 7 * sign], {
      sense,
      trace: { level: [6 * sign, 4 * sign] },
      guarantee: { theorem: 'Proposition 3.9', statement: '', floor: 0.5 },
    });
    const result = makeResult([run], { problem: { sense }, reference: { kind: 'optimum', value: 5 * sign } });
    expect(drawn(result, 'floor')).toEqual([0.5, 0.5]);
    expect(drawn(result, 'level')).toEqual([1, null]);
    expect(drawn(result, 'floor', { measure: 'objective' })).toEqual([5.5 * sign, 5.5 * sign]);
    expect(drawn(result, 'level', { measure: 'objective' })).toEqual([6 * sign, 4 * sign]);
  });

  it('shows repeats as a median and a band, in which an ended run keeps its value', () => {
    const traces = [
      [9, 1],
      [9, 5, 4],
      [9, 7, 6],
    ];
    const result = makeResult(traces.map((values, at) => makeRun(`r${at}`, values, { settings: { group: 'r' } })));
    expect(drawn(result, 'median of 3')).toEqual([9, 5, 4]);
    expect(figureOf(result).plots[0].marks[0]).toMatchObject({ shape: 'area', y: [9, 1, 1, 6, 7, 9] });
  });

  it('does not let a diverged run flatten the others, and says so', () => {
    const { plots, caption } = figureOf(HARD_CASES['a diverged run']());
    expect(plots[0].y.range[1]).toBeLessThan(4);
    expect(plots[0].y.full![1]).toBeGreaterThan(308);
    expect(caption).toContain('off the chart');
  });

  it("does not let auto's last digits flatten the others, unless it is alone", () => {
    const runs = [makeRun('classic', [100, 10]), makeRun('auto', [100, 1e-14])];
    const result = makeResult(runs, { reference: { kind: 'bound', value: 0 } });
    expect(figureOf(result).plots[0].y.range[0]).toBeGreaterThan(-4);
    expect(figureOf(result, { hidden: ['classic'] }).plots[0].y.range[0]).toBeLessThan(-14);
  });

  it('draws an even sample of a very large sweep, and says so', () => {
    const { plots, caption } = figureOf(sweep(series(119, (at) => at + 1).map((scale) => 1 / scale)));
    expect(plots[1].legend.map(({ label }) => label).slice(0, 2)).toEqual(['scale=1', `scale=${1 / 3}`]);
    expect(caption).toContain('120 of 240 runs are drawn');
  });

  it('keeps spikes and both ends when it thins a line', () => {
    const values = series(20_000, (k) => (k === 7777 ? 9 : k === 12_345 ? 1 : 5));
    const [plot] = figureOf(makeResult([makeRun('classic', values)]), { logX: false }).plots;
    const kept = pointsOf(plot.marks[0], plot, { x: plot.x.range, y: plot.y.range }, 100).map(({ index }) => index);
    expect(kept.length).toBeLessThan(210);
    expect(kept).toEqual(expect.arrayContaining([0, 7777, 12_345, 20_000]));
  });

  it('gives a method its own colour, and a swept value one colour', () => {
    const { runs } = race();
    expect(coloursOf(groupsOf([runs[1]])).get('incremental')).toBe(coloursOf(groupsOf(runs)).get('incremental'));
    expect([...coloursOf(groupsOf(sweep([1, 0.5]).runs)).values()]).toEqual([0, 1, 0, 1]);
  });
});

describe('the picture', () => {
  const size = 41;
  const at = (cell: number) => -2 + cell / 10;
  const values = series(size * size - 1, (cell) => at(cell % size) ** 2 + 4 * at(Math.floor(cell / size)) ** 2);
  const picture = { xRange: [-2, 2] as [number, number], yRange: [-2, 2] as [number, number], size, values };
  const path = { points: series(4, (k) => k).map((k): [number, number] => [k, 0]), cycleStarts: [0, 2, 4] };
  const result = makeResult([makeRun('incremental', [3, 2, 1], { path })], { picture });

  it('has level curves on which the function has the stated value', () => {
    const curves = pathsFigure(result, picture, []).plots[0].marks.filter(({ label }) => label?.startsWith('f = '));
    expect(curves.length).toBeGreaterThan(8);
    for (const { x, y, label } of curves) {
      const misses = x.flatMap((each, index) =>
        each === null || y[index] === null ? [] : each ** 2 + 4 * y[index] ** 2 - Number(label!.slice(4)),
      );
      expect(misses.length).toBeGreaterThan(3);
      expect(Math.max(...misses.map(Math.abs))).toBeLessThan(0.02);
    }
  });

  it('replays sub-steps', () => {
    const walked = (time: number) =>
      pathsFigure(result, picture, [], time).plots[0].marks.find(({ group }) => group)!.x;
    expect([0, 0.5, 1.5, 9].map(walked)).toEqual([[0], [0, 1], [0, 1, 2, 3], [0, 1, 2, 3, 4]]);
  });
});
