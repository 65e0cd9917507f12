import { describe, expect, it } from 'vitest';
import { exportResult } from '../../src/results/exports';
import { awkward, HARD_CASES, makeResult, makeRun, sweep } from './results';

const FORMATS = ['traces', 'solution', 'latex', 'markdown', 'html'] as const;

describe('exports', () => {
  it('writes traces with every digit, and empty cells for what is absent', () => {
    const run = makeRun('a, "b"', [0.1 + 0.2, null], { trace: { step: [1e-7, null] } });
    expect(exportResult(makeResult([run], { reference: { kind: 'optimum', value: 0 } }), 'traces', '')).toBe(
      'run,method,cycle,seconds,objective,best,error,bound,gap,distance,step,level\n' +
        '"a, ""b""",incremental,0,0,0.30000000000000004,0.30000000000000004,0.30000000000000004,,,,1e-7,\n' +
        '"a, ""b""",incremental,1,0.001,,0.30000000000000004,,,,,,\n',
    );
  });

  it('keeps names as text in CSV, and negative numbers as numbers', () => {
    expect(exportResult(awkward(), 'solution', '')).toBe(
      "variable,<b>x</b>,'=1+1,a_b&c\n<b>x</b>,-1.5,-1.5,-1.5\n'=1+1,0,0,0\na_b&c,2,2,2\n",
    );
    const names = ['+1', '-1', '@SUM(A1)', ' =1', 'a;=1'];
    const text = exportResult(makeResult([], { problem: { variableNames: names } }), 'solution', '');
    expect(text.split('\n').slice(1, -1)).toEqual(["'+1", "'-1", "'@SUM(A1)", "' =1", '"a;=1"']);
  });

  it("adds a dual's choices to its multipliers", () => {
    const choice = { block: 'job 1', choice: 'agent 2' };
    const primal = {
      fractional: { value: 1, choices: [{ ...choice, share: 0.5 }] },
      integer: { value: 2, gap: 0.5, choices: [choice] },
    };
    const result = makeResult([makeRun('auto', [1], { primal }), makeRun('classic', [1])]);
    expect(exportResult(result, 'solution', '').split('\n').slice(2, -1)).toEqual([
      'intercept,2,2,multiplier',
      'job 1: agent 2,1,,integer',
      'job 1: agent 2,0.5,,fractional',
    ]);
  });

  it('escapes LaTeX', () => {
    const text = exportResult(awkward(), 'latex', '100% \\input{x}');
    expect(text).toContain(String.raw`\caption{100\% \textbackslash{}input\{x\}}`);
    expect(text).toContain(String.raw`\textless{}b\textgreater{}x\textless{}/b\textgreater{} & stalled & $2$ &`);
    expect(text).toContain(String.raw`a\_b\&c & stalled`);
  });

  it('escapes Markdown', () => {
    const result = awkward();
    result.runs[1].name = 'a|b\n*c*';
    const text = exportResult(result, 'markdown', '[a](b)');
    for (const part of ['## \\[a\\](b)', '| &lt;b&gt;x&lt;/b&gt; ', '| a\\|b \\*c\\* ', '| a\\_b&amp;c ']) {
      expect(text).toContain(part);
    }
    expect(text).not.toContain('<b>');
  });

  it("adds a sweep's table", () => {
    const result = sweep([0.1]);
    expect(exportResult(result, 'latex', '')).toContain(
      String.raw`\multicolumn{3}{c}{classic} & \multicolumn{3}{c}{incremental}`,
    );
    expect(exportResult(result, 'markdown', '')).toMatch(/\| +0\.1 \| +0\.001 \| +100 \| +100 ms \| +0\.001 \| +10 \|/);
  });

  it.each(Object.entries({ ...HARD_CASES, 'no runs': () => makeResult([]) }))('copes with %s', (_, make) => {
    const result = make();
    for (const format of FORMATS)
      expect(exportResult(result, format, 'title')).not.toMatch(/NaN|Infinity|undefined|null/);
  });
});
