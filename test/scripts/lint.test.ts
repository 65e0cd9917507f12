import { ESLint } from 'eslint';
import { expect, it } from 'vitest';

it.each([
  "import { setFlagsFromString } from 'node:v8';\nsetFlagsFromString('--no-liftoff');",
  "import v8 from 'v8';\nv8.setFlagsFromString('--no-liftoff');",
  "(await import('node:v8'))['setFlagsFromString']('--no-liftoff');",
])('forbids setting a V8 flag in the product (%#)', async (code) => {
  const [{ messages }] = await new ESLint().lintText(code, { filePath: 'src/runner/lane.ts' });
  expect(messages).toContainEqual(expect.objectContaining({ message: expect.stringContaining('Set no V8 flag') }));
});

async function importFaults(filePath: string, path: string) {
  const [{ messages }] = await new ESLint().lintText(`import '${path}';\n`, { filePath });
  return messages.filter(({ ruleId }) => ruleId === 'no-restricted-imports');
}

it.each([
  ['src/kernels/team.ts', '../core/problem'],
  ['src/core/auto/proof/prover.ts', '../../../problem/errors'],
  ['src/core/solve.ts', 'node:fs'],
  ['src/core/solve.ts', 'fs'],
  ['src/modules/load.ts', '../problem/errors'],
  ['src/results/live.ts', '../runner/protocol'],
  ['src/runner/lane.ts', 'vscode'],
  ['src/cli/main.ts', '../extension/settings'],
  ['webview/main.ts', '../src/core/solve'],
])('forbids %s to import %s', async (file, path) => {
  expect(await importFaults(file, path)).toHaveLength(1);
});

it.each([
  ['src/core/auto/proof/prover.ts', '../../problem'],
  ['src/runner/lane.ts', '../results/live'],
  ['src/extension/extension.ts', 'vscode'],
])('lets %s import %s', async (file, path) => {
  expect(await importFaults(file, path)).toEqual([]);
});
