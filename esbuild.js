// Builds the kernels, then every bundle in dist/, their licence notices and the manual.
const fs = require('node:fs');
const esbuild = require('esbuild');
const { buildKernels } = require('./scripts/kernels');
const { writeManual } = require('./scripts/manual');
const { writeNotices } = require('./scripts/notices');

const common = { bundle: true, minify: true, metafile: true, logLevel: 'warning', absWorkingDir: __dirname };
// jsonc-parser's `main` is a UMD file that cannot be bundled.
const node = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };
// zod looks for `navigator`, and VS Code logs an error against an extension that does.
const extension = { ...node, external: ['vscode'], define: { navigator: 'undefined' } };

const bundles = [
  { ...node, entryPoints: ['src/cli/main.ts'], outfile: 'dist/cli.js' },
  { ...node, entryPoints: ['src/runner/child.ts'], outfile: 'dist/child.js' },
  { ...node, entryPoints: ['src/runner/thread.ts'], outfile: 'dist/thread.js' },
  { ...node, entryPoints: ['src/library/index.ts'], outfile: 'dist/library.js' },
  { ...extension, entryPoints: ['src/extension/extension.ts'], outfile: 'dist/extension.js' },
  { ...common, entryPoints: ['webview/main.ts'], outfile: 'dist/webview.js', target: 'es2022' },
];

function writeJsonSchema() {
  const { problemJsonSchema } = require('tsx/cjs/api').require('./src/problem/json-schema.ts', __filename);
  fs.mkdirSync(`${__dirname}/dist`, { recursive: true });
  fs.writeFileSync(`${__dirname}/dist/problem.schema.json`, JSON.stringify(problemJsonSchema()));
  fs.writeFileSync(`${__dirname}/dist/editor.schema.json`, JSON.stringify(editorSchema(problemJsonSchema())));
}

// For completion and hover alone. The editor would repeat each of the extension's diagnostics in vaguer words, but it
// reports nothing against a schema that is only the condition of an `if`.
function editorSchema({ $schema, definitions, allowComments, allowTrailingCommas, ...problem }) {
  return { $schema, definitions, allowComments, allowTrailingCommas, if: problem };
}

async function build() {
  await buildKernels();
  writeJsonSchema();
  const built = await Promise.all(bundles.map((bundle) => esbuild.build(bundle)));
  writeNotices(built.map(({ metafile }) => metafile));
  writeManual();
}

build().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
