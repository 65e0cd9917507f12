import { describe, expect, it } from 'vitest';
import type { Result } from '../../src/core/result';
import { compareResults, mergeShards } from '../../src/results/combine';
import frozen from '../fixtures/version-1/fit.subgrad-result.json';

const whole = frozen as unknown as Result;

function shard(index: number, changes = {}) {
  const runs = whole.runs.filter((_, place) => place % 2 === index - 1);
  const provenance = {
    ...whole.provenance,
    shard: { index, count: 2, runs: whole.runs.length, plans: 'p' },
    ...changes,
  };
  return { label: `part${index}`, result: { ...whole, runs, provenance } };
}

describe('mergeShards', () => {
  it('puts the runs back in order, with the tightest bound', () => {
    const loose = shard(1);
    loose.result.reference = { kind: 'bound', value: 0 };
    expect(mergeShards([shard(2), loose])).toEqual(whole);
  });

  it.each([
    [[shard(1)], 'missing: 2/2'],
    [[shard(1), shard(2), shard(1)], 'both shard 1'],
    [[shard(1), shard(2, { shard: undefined })], 'part2 is not a shard'],
    [[shard(1), shard(2, { hash: 'other' })], 'its problem or its data differ'],
    [[shard(1), shard(2, { shard: { index: 2, count: 3 } })], 'one of 3 shards, not of 2'],
    [[shard(1), shard(2, { shard: { index: 2, count: 2, plans: 'q' } })], 'other runs or settings'],
    [[shard(1), shard(2, { start: [1, 1] })], 'another start'],
    [[shard(1), shard(2, { product: 'subgrad 9' })], 'solved by subgrad 9'],
    [[shard(1), { label: 'part2', result: { ...shard(2).result, runs: [] } }], 'The shards hold 2 of 4 runs'],
  ])('refuses shards that do not make one whole (%#)', (shards, cause) => {
    expect(() => mergeShards(shards)).toThrow(cause);
  });
});

describe('the "optimum" of shards', () => {
  const merge = (...parts: [stated: object, value: number][]) =>
    mergeShards(
      parts.map(([stated, value], place) => {
        const { label, result } = shard(place + 1, { text: `// A title\n${JSON.stringify({ optimum: stated })}` });
        return { label, result: { ...result, problem: { ...result.problem, optimum: { ...stated, value } } } };
      }),
    );
  const point = [1, 2];

  it('may differ in a value that was worked out from the point', () => {
    expect(merge([{ point }, 1e-13], [{ point }, 3e-13]).runs).toEqual(whole.runs);
  });

  it.each([
    [{ point }, { point: [1, 3] }],
    [{ point }, { point, value: 2 }],
    [{ value: 1 }, { value: 2 }],
  ])('may not be stated as %j and as %j', (first, second) => {
    expect(() => merge([first, 1], [second, 2])).toThrow('its "optimum" differs');
  });
});

describe('compareResults', () => {
  it('gives every run a name and a place of its own, even under equal labels', () => {
    const { runs, reference } = compareResults([
      { label: 'a', result: whole },
      { label: 'a', result: whole },
    ]);
    expect(new Set(runs.map((run) => run.name)).size).toBe(8);
    expect(new Set(runs.map((run) => run.settings.entry)).size).toBe(8);
    expect(runs.map((run) => run.settings.index)).toEqual([...runs.keys()]);
    expect(reference).toEqual(whole.reference);
  });

  it("never measures one problem against another's bound, or names its variables after another's", () => {
    const problem = { ...whole.problem, variableNames: ['u', 'v'] };
    const other = { ...whole, problem, provenance: { ...whole.provenance, hash: 'other' } };
    const compared = compareResults([
      { label: 'a', result: whole },
      { label: 'b', result: other },
    ]);
    expect(compared.reference).toBeUndefined();
    expect(compared.problem.warnings[0]).toContain('of b differ from those of a');
    expect(compared.runs.at(-1)).toMatchObject({ name: 'b: auto', x: [] });
  });
});
