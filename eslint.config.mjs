import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const forbid = (...group) => ({ 'no-restricted-imports': ['error', { patterns: [{ group }] }] });

export default typescript.config(
  { ignores: ['dist', 'src/kernels/generated', '.vscode-test', 'test-output'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  { files: ['**/*.js', '**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['src/**/*.ts', 'webview/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: ':matches(Identifier[name="setFlagsFromString"], Literal[value="setFlagsFromString"])',
          message: 'Set no V8 flag: one that changes after V8 has started may crash another release of Node.',
        },
      ],
    },
  },
  { files: ['src/**/*.ts'], ignores: ['src/extension/**'], rules: forbid('vscode') },
  { files: ['src/core/**/*.ts', 'webview/**/*.ts'], rules: forbid('vscode', 'node:*', '!@vscode/*') },
);
