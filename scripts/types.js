// Writes the library's declarations to dist/types. The problem's type is made from its JSON Schema, so that users get
// the descriptions of the settings and need no zod. So are the names of the methods.
const fs = require('node:fs');
const path = require('node:path');
const { compile } = require('json-schema-to-typescript');
const ts = require('typescript');
const { root } = require('./setup');

const folder = path.join(root, 'dist', 'types');
const SCHEMA = 'problem/schema';
const METHODS = 'core/methods';

function write(name, text) {
  fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  fs.writeFileSync(path.join(folder, `${name}.d.ts`), text);
}

/** Declares a file of src/, and all that its declarations import. */
function declare(name, done = new Set([SCHEMA, METHODS])) {
  if (done.has(name)) return;
  done.add(name);
  const source = fs.readFileSync(path.join(root, 'src', `${name}.ts`), 'utf8');
  const { outputText, diagnostics } = ts.transpileDeclaration(source, { reportDiagnostics: true });
  if (diagnostics.length > 0)
    throw new Error(`${name}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText)}`);
  write(name, outputText);
  for (const { fileName } of ts.preProcessFile(outputText).importedFiles) {
    declare(path.posix.join(path.posix.dirname(name), fileName), done);
  }
}

/** Where a program may give more than JSON can: typed arrays for vectors, and functions for a module. */
function widen(key, node) {
  if (key === 'module') return { description: node.description, tsType: 'Components | ComponentsFactory' };
  if (key === 'title' || key === 'id' || key === '$id') return undefined;
  const entries = node?.type === 'array' && Object.keys(node.items).every((word) => ['type', 'minimum'].includes(word));
  const types = entries ? [node.items.type].flat().map((type) => (type === 'integer' ? 'number' : type)) : [];
  if (!types.includes('number')) return node;
  return { description: node.description, tsType: `ArrayLike<${types.join(' | ')}>` };
}

async function declareProblem() {
  const schema = JSON.parse(fs.readFileSync(path.join(root, 'dist', 'problem.schema.json'), 'utf8'), widen);
  const names = schema.properties.runs.items.properties.method.enum.map((name) => `'${name}'`);
  write(METHODS, `export type MethodName = ${names.join(' | ')};\n`);
  const bannerComment = "import type { Components, ComponentsFactory } from '../modules/types';";
  write(SCHEMA, await compile(schema, 'ProblemInput', { bannerComment, ignoreMinAndMaxItems: true }));
}

declare('library/index');
declareProblem();
