import { describe, expect, it } from 'vitest';
import { formatCount, formatNumber, formatSeconds, formatTolerance } from '../../src/results/analysis/format';
import { troublesOf } from '../../src/results/analysis/facts';
import { sweepFigure, sweepsOf, sweepTable } from '../../src/results/analysis/sweep';
import { runTable } from '../../src/results/analysis/table';
import { proofOf, raceOf, verdictOf } from '../../src/results/analysis/verdict';
import { makeResult, makeRun, race, series, sweep } from './results';

const optimum = (value: number) => ({ reference: { kind: 'optimum' as const, value } });

describe('numbers', () => {
  it.each([
    [42.081159420289, '42.08116'],
    [-0, '0'],
    [0.00123456789, '0.001234568'],
    [1e-4, '1e-4'],
    [1234567.4, '1234567'],
    [9999999.9, '1e7'],
    [-2.5e300, '-2.5e300'],
    [5e-324, '4.940656e-324'],
    [null, '–'],
    [NaN, '–'],
  ])('writes %s as %s', (value, text) => expect(formatNumber(value)).toBe(text));

  it('writes tolerances, counts and times', () => {
    expect([1e-3, 2.54e-7, 0.0999, 0, 12.3].map(formatTolerance)).toEqual(['1e-3', '2.5e-7', '1e-1', '0', '12']);
    expect([0, 999, 1000, 1234567].map(formatCount)).toEqual(['0', '999', '1,000', '1,234,567']);
    expect([0, 0.00042, 0.01234, 0.9999, 61.27, 119.7, 7199].map(formatSeconds).join('; ')).toBe(
      '0 ms; 0.42 ms; 12.3 ms; 1 s; 61.3 s; 2 min 0 s; 2 h 0 min',
    );
  });
});

describe('the verdict', () => {
  it('compares the methods at the finest accuracy that both reached', () => {
    const result = race();
    expect(raceOf(result)).toBe('incremental reached relative error 1e-3 in 29 cycles, classic in 876.');
  });

  it('does not give the win to a fast starter that the other overtakes', () => {
    const result = makeResult(
      [makeRun('classic', [20, 10.5, 10.5]), makeRun('incremental', [20, 15, 10.5, 10])],
      optimum(10),
    );
    expect(raceOf(result)).toBe('incremental reached relative error 1e-6 in 3 cycles; classic did not in 2.');
  });

  it('names no winner of a tie', () => {
    expect(verdictOf(makeResult([makeRun('classic', [1, 0.05]), makeRun('incremental', [1, 0.05])], optimum(0)))).toBe(
      'classic reached error 1e-1 in 1 cycle, and so did incremental. classic came within 5e-2 of the known optimum 0.',
    );
  });

  it('uses the test that the user stops at, and the best setting of each method', () => {
    expect(raceOf(sweep([0.01, 0.1]))).toBe(
      'incremental scale=0.1 reached distance 1e-3 in 10 cycles, classic scale=0.1 in 100.',
    );
  });

  it('takes the error as absolute against 0, and marks a count from a thinned trace', () => {
    const run = makeRun('incremental', [1, 0.5, 5e-4], { trace: { cycle: [0, 600, 610] } });
    expect(raceOf(makeResult([run], optimum(0)))).toBe('incremental reached error 1e-3 in ≤ 610 cycles.');
  });

  it('claims no accuracy without a reference, and minds the sense', () => {
    const runs = [makeRun('classic', [1, 7], { sense: 'max' }), makeRun('incremental', [1, 2, 5], { sense: 'max' })];
    expect(verdictOf(makeResult(runs, { problem: { sense: 'max' } }))).toBe(
      'classic did better than incremental: it got objective 7 in 1 cycle, incremental 5 in 2. The best value, 7 by classic, is not proven optimal.',
    );
  });

  it('judges repeats by their median, not by the luckiest', () => {
    const repeat = (cycles: number) =>
      makeRun(
        `shuffled ${cycles}`,
        series(cycles, (k) => (k < cycles ? 1 : 0)),
        { settings: { group: 'shuffled' } },
      );
    const result = makeResult([repeat(9), repeat(1), repeat(7), makeRun('classic', [1, 1, 1, 0])], optimum(0));
    expect(raceOf(result)).toBe('classic reached error 1e-6 in 3 cycles, shuffled in 7 (medians of the repeats).');
  });

  it('says proven only of a run that is optimal', () => {
    const reference = { kind: 'bound' as const, value: 41 };
    const proven = makeRun('auto', [50, 41.00001], { status: 'optimal', bound: 41, gap: 2.4e-7 });
    expect(proofOf(makeResult([proven], { reference }))).toEqual({
      kind: 'proven',
      text: 'auto proved 41.00001 optimal (gap 2.4e-7) in 1 cycle.',
    });
    expect(proofOf(makeResult([makeRun('auto', [50, 42], { status: 'stalled' })], { reference }))).toEqual({
      kind: 'unproven',
      text: 'The optimum lies between 41 and 42.',
    });
    expect(proofOf(makeResult([makeRun('classic', [1, 0], { status: 'reached' })], optimum(0))).kind).toBe('unproven');
  });

  it('questions a stated optimum that a run beats, and measures no race by it', () => {
    const verdict = verdictOf(makeResult([makeRun('classic', [12, 9])], optimum(10)));
    expect(verdict).toContain('9 is better than the stated optimum 10');
    expect(verdict).not.toContain('reached');
  });

  it("does not pass off a dual's optimum as that of its original", () => {
    const primal = (value: number) => ({
      fractional: { value: 9, choices: [] },
      integer: { value, gap: 0, choices: [] },
    });
    const runs = [makeRun('classic', [7], { primal: primal(12) }), makeRun('incremental', [6], { primal: primal(11) })];
    const result = makeResult(runs, { problem: { sense: 'max' }, reference: { kind: 'bound', value: 9 } });
    expect(proofOf(result).text).toBe(
      'The dual optimum lies between 7 and 9. incremental found an integer solution of value 11.',
    );
  });

  it('explains an unbounded problem and runs without a value', () => {
    const unbounded = makeRun('auto', [1], { status: 'unbounded', message: 'No assignment fits.' });
    expect(verdictOf(makeResult([makeRun('classic', [1]), unbounded]))).toBe('No assignment fits.');
    const failed = makeResult(['a', 'b'].map((name) => makeRun(name, [], { status: 'failed', message: 'It threw.' })));
    expect(verdictOf(failed)).toBe('No run found a point with a finite value.');
    expect(troublesOf(failed)).toEqual(['a failed (and 1 more). It threw.']);
    expect(verdictOf(makeResult([]))).toBe('No run found a point with a finite value.');
  });
});

describe('the table of runs', () => {
  it('gives the cycles and time to each accuracy that was reached, and names the reference', () => {
    const result = makeResult(
      [makeRun('classic', [20, 11, 10.05]), makeRun('incremental', [20, 10.05, 10.0005])],
      optimum(10),
    );
    const { columns, rows, note } = runTable(result);
    expect(columns.map(({ title }) => title).join()).toBe('Run,Status,Objective,Cycles,Time,To 1e-2,To 1e-4');
    expect(rows).toEqual([
      ['classic', 'cycle limit', '10.05', '2', '2 ms', '2 (2 ms)', '–'],
      ['incremental', 'cycle limit', '10.0005', '2', '2 ms', '1 (1 ms)', '2 (2 ms)'],
    ]);
    expect(note).toContain('relative error is against the known optimum 10');
  });

  it('has no accuracies without a reference', () => {
    const { columns, note } = runTable(makeResult([makeRun('classic', [2, 1])]));
    expect([columns.length, note]).toEqual([5, undefined]);
  });
});

describe('a sweep', () => {
  it('has the setting down and the methods across', () => {
    const [only] = sweepsOf(sweep([0.01, 0.1]));
    const { columns, rows } = sweepTable(only);
    expect(columns.map(({ over }) => over ?? '').join()).toBe(
      ',classic,classic,classic,incremental,incremental,incremental',
    );
    expect(rows).toEqual([
      ['0.01', '0.002', '> 500', '500 ms', '0.001', '100', '100 ms'],
      ['0.1', '0.001', '100', '100 ms', '0.001', '10', '10 ms'],
    ]);
    const dots = sweepFigure(only, 'cycles').plots[0].marks.filter(({ shape }) => shape === 'dots');
    expect(dots.map(({ y, hollow = false }) => [hollow, ...y])).toEqual([
      [false, null, 100],
      [true, 500, null],
      [false, 100, 10],
      [true, null, null],
    ]);
  });

  it('takes in a single run with a swept value, and tells apart entries of one method', () => {
    const { runs } = sweep([0.01, 0.1]);
    const single = makeRun('incremental shuffled scale=0.1', [1], {
      settings: { entry: 2, step: { rule: 'diminishing', scale: 0.1 } },
    });
    const [{ series: entries }] = sweepsOf(makeResult([...runs, single, makeRun('auto', [1])]));
    expect(entries.map(({ title }) => title)).toEqual(['classic', 'incremental', 'incremental shuffled']);
    expect(entries[2].cells.map((cell) => cell?.run.name)).toEqual([undefined, single.name]);
  });
});
