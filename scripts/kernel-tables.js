// A folder of kernels with a definition.ts holds one function or set a file. This numbers them, and writes the table
// that turns a number into an inlined call. A file that lacks a member of the interface then fails to compile.
const fs = require('node:fs');
const path = require('node:path');

const TABLE = 'table.generated.ts';

const camelCase = (file) => path.basename(file, '.ts').replace(/-(.)/g, (_, letter) => letter.toUpperCase());

/** The types and classes that each file exports: the thing itself, then its pieces. */
function entriesOf(folder) {
  const files = fs.readdirSync(folder).filter((file) => file !== 'definition.ts' && file !== TABLE);
  return files.sort().map((file) => {
    const text = fs.readFileSync(path.join(folder, file), 'utf8');
    return { file, types: [...text.matchAll(/^export (?:type|class) (\w+)/gm)].map(([, name]) => name) };
  });
}

function dispatch([, comment = '', name, parameters, result], entries) {
  const names = parameters.replace(/: \w+/g, '');
  // What is marked @piece is asked of the pieces of a sum, and never of the sum itself.
  const isAsked = (types, at) => at > 0 || types.length === 1 || !comment.includes('@piece');
  const calls = entries.flatMap(({ types }) =>
    types.map(
      (type, at) => `return ${isAsked(types, at) ? `changetype<${type}>(0).${name}(${names})` : 'unreachable()'};`,
    ),
  );
  const cases = calls.map((call, code) => `${code < calls.length - 1 ? `case ${code}` : 'default'}: ${call}`);
  const inline = comment.includes('@inline') ? '@inline ' : '';
  return `${inline}static ${name}(code: i32, ${parameters}): ${result} { switch (code) {\n${cases.join('\n')}\n} }`;
}

/** Writes a folder's table. Returns the code of each entry by its name, with the number of its pieces. */
function writeTable(folder, write) {
  const definition = fs.readFileSync(path.join(folder, 'definition.ts'), 'utf8');
  const entries = entriesOf(folder);
  const types = entries.flatMap((entry) => entry.types);
  const members = [...definition.matchAll(/(?:^ {2}(\/\*\*.*\*\/)\r?\n)?^ {2}(\w+)\((.*)\): (\w+);/gm)];
  const lines = [
    ...(definition.match(/^import .*;/gm) ?? []),
    ...entries.map(({ file, types }) => `import { ${types.join(', ')} } from './${path.basename(file, '.ts')}';`),
    `export class ${definition.match(/export interface (\w+)/)[1]} {`,
    ...members.map((member) => dispatch(member, entries)),
    '}\n',
  ];
  write(path.join(folder, TABLE), lines.join('\n'));
  return Object.fromEntries(
    entries.map(({ file, types: own }) => [camelCase(file), { code: types.indexOf(own[0]), pieces: own.length - 1 }]),
  );
}

module.exports = { writeTable };
