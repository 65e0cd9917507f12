import { builtinModules } from 'node:module';
import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each may import those before it. docs/architecture.md says what they do. */
const LAYERS = ['kernels', 'core', 'data', 'formula', 'modules', 'problem', 'results', 'tables', 'runner'];
/** The ways in stand on all layers, and not on each other. */
const ENTRANCES = ['cli', 'library', 'extension'];

const BUILT_INS = { regex: `^(node:|(${builtinModules.join('|')})$)`, message: 'This code must not depend on Node.' };
const VSCODE = { regex: '^vscode$', message: 'Only src/extension may import vscode.' };
const forbid = (files, ...patterns) => ({
  files: [files],
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

/** A path leaves its layer by as many steps up as the file lies deep, so each depth has its own rule. */
function layerRules(layer) {
  const later = LAYERS.includes(layer) ? LAYERS.slice(LAYERS.indexOf(layer) + 1) : [];
  const barred = [...later, ...ENTRANCES, ...(layer === 'extension' ? [] : ['../webview'])].filter(
    (name) => name !== layer,
  );
  const message = `src/${layer} may import only the layers below it: see docs/architecture.md.`;
  const outside = [
    ...(layer === 'extension' ? [] : [VSCODE]),
    ...(['kernels', 'core'].includes(layer) ? [BUILT_INS] : []),
  ];
  return [1, 2, 3, 4, 5].map((depth) => {
    const regex = `^(\\.\\./){${depth}}(${barred.join('|')})(/|$)`;
    return forbid(`src/${layer}/${'*/'.repeat(depth - 1)}*.ts`, { regex, message }, ...outside);
  });
}

const PANEL = {
  regex: '/src/(?!core/result$|results/(analysis/|events$|live$))',
  message: 'The panel may import only results, their events and their analysis.',
};

export default typescript.config(
  { ignores: ['dist', 'src/kernels/generated', '**/*.generated.ts', '.vscode-test', 'test-output'] },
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
  {
    // Every function has the signature of its table, whatever it needs of that.
    files: ['src/kernels/assembly/**/*.ts'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  [...LAYERS, ...ENTRANCES].flatMap(layerRules),
  forbid('webview/**/*.ts', PANEL, VSCODE, BUILT_INS),
);
