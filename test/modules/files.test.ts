import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { afterAll, describe, expect, it } from 'vitest';
import { manualBlocks } from '../support/oracles';

const folder = mkdtempSync(join(tmpdir(), 'modulé s-'));
afterAll(() => rmSync(folder, { recursive: true }));

// Vitest replaces import(), and these tests are about Node's own. So they run on a bundle.
const outfile = join(folder, 'loader.cjs');
const contents = "export * from './problem/load'; export * from './modules/revive';";
buildSync({
  stdin: { contents, resolveDir: join(__dirname, '../../src') },
  outfile,
  bundle: true,
  platform: 'node',
  mainFields: ['module', 'main'],
});
const { loadProblem, reviveOracle } = createRequire(__filename)(outfile);

const load = (value, modules = 'run') => loadProblem({ value, folder }, { modules });
const refusal = (value, modules = 'run') => load(value, modules).catch(({ issues }) => issues[0]);

function file(name, text, options = undefined) {
  writeFileSync(join(folder, name), text);
  return { objective: [{ type: 'module', path: name, options }] };
}

describe('a module file', () => {
  const body = 'value: () => 0, subgradient: () => [0, 0]';
  const variablesOf = async (value) => (await load(value)).problem.variables;

  it.each([
    ['named.mjs', 'export const variables = 2, value = () => 0, subgradient = () => [0, 0];'],
    ['object.mjs', `export default { variables: 2, ${body} };`],
    ['factory.mjs', `export default async ({ size }) => ({ variables: size, ${body} });`],
    ['object.cjs', `module.exports = { variables: 2, ${body} };`],
    ['factory.js', `module.exports = ({ size }) => ({ variables: size, ${body} });`],
  ])('loads from %s, afresh each time', async (name, text) => {
    expect(await variablesOf(file(name, text, { size: 2 }))).toBe(2);
    expect(await variablesOf(file(name, text.replace(/2|size(?=,)/, '3'), { size: 2 }))).toBe(3);
  });

  it('also reads afresh a file that it requires', async () => {
    const value = file('outer.cjs', `module.exports = { variables: require('./inner.cjs'), ${body} };`);
    for (const size of [2, 3]) {
      file('inner.cjs', `module.exports = ${size};`);
      expect(await variablesOf(value)).toBe(size);
    }
  });

  it('loads as the manual shows', async () => {
    const [, , term, code] = manualBlocks();
    file('median.mjs', code);
    const { problem, arena } = await load(JSON.parse(term));
    const g = arena.f64(1);
    expect(problem.terms[0].oracle.evaluateRange(0, 3, arena.copy([3]), g, 1)).toBe(7);
    expect(g[0]).toBe(1);
  });

  it('never runs when skipped or not trusted', async () => {
    const mark = join(folder, 'ran');
    const value = file('marks.cjs', `require('fs').writeFileSync(${JSON.stringify(mark)}, '');`);
    await load(value, 'skip');
    expect((await refusal(value, 'untrusted')).message).toContain('Restricted Mode');
    expect(existsSync(mark)).toBe(false);
    await refusal(value);
    expect(existsSync(mark)).toBe(true);
  });

  it.each(['throws.cjs', 'throws #2 é.mjs'])('tells the line that threw in %s', async (name) => {
    const issue = await refusal(file(name, '\n\nthrow new Error("no data");'));
    expect(issue).toMatchObject({
      path: ['objective', 0, 'path'],
      message: expect.stringContaining('no data (line 3)'),
    });
  });

  it('is made again for another thread, unless it has changed', async () => {
    const text = 'export default ({ c }) => ({ variables: 1, value: () => c, subgradient: () => [0] });';
    const { problem, arena } = await load(file('again.mjs', text, { c: 4 }));
    const { recipe } = problem.terms[0].oracle;
    expect((await reviveOracle(recipe, arena)).evaluate(0, arena.f64(1), null, 1)).toBe(4);
    file('again.mjs', `${text}\n`);
    await expect(reviveOracle(recipe, arena)).rejects.toThrow('changed');
  });
});
