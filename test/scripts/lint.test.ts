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
