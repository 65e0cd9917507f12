// Compiles src/kernels/assembly. Writes the modules, their declarations and their codes to src/kernels/generated.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { writeTable } = require('./kernel-tables');

const sources = path.join(__dirname, '../src/kernels/assembly');
const generated = path.join(__dirname, '../src/kernels/generated');
const PAGE = 65536;
const ENTRIES = { solver: 'solver.ts', parse: 'parse/index.ts' };
const TABLES = { LOSS_CODES: 'functions/losses', REGULARISER_CODES: 'functions/regularisers', SET_CODES: 'sets' };

/** Tests build while others read, so a file that is up to date is left alone. */
function write(file, text) {
  if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8') !== text) fs.writeFileSync(file, text);
}

function fingerprint(flags) {
  const hash = createHash('sha256').update(flags.join(' '));
  const files = fs.readdirSync(sources, { recursive: true }).filter((file) => file.endsWith('.ts'));
  for (const file of files.sort()) hash.update(file).update(fs.readFileSync(path.join(sources, file)));
  return hash.digest('hex');
}

/** A record or an array is its address, with 0 for none, and an enumeration is its code. */
function declarations(bindings) {
  const functions = [...bindings.matchAll(/^export declare function (\w+)\((.*)\): (.*);/gm)];
  const plain = (types) => types.replace(/__\w+<\w+>( \| null)?/g, 'number');
  const members = functions.map(([, name, parameters, result]) => `  ${name}(${plain(parameters)}): ${plain(result)};`);
  return `export interface Exports {\n${members.join('\n')}\n}\n`;
}

async function compile(name, index) {
  const flags = [
    ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd,threads', '--bindings', 'esm'],
    ...['--importMemory', '--sharedMemory', '--initialMemory', '16', '--maximumMemory', '65536'],
    // All modules share one memory, so each keeps its constants in a page of its own.
    ...['--memoryBase', String((index + 1) * PAGE)],
  ];
  const [binary, stamp] = ['wasm', 'hash'].map((extension) => path.join(generated, `${name}.${extension}`));
  const hash = fingerprint(flags);
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== hash) {
    const asc = await import('assemblyscript/asc');
    const entry = path.relative('.', path.join(sources, ENTRIES[name]));
    const writeFile = (file, contents) => {
      if (file.endsWith('.wasm')) fs.writeFileSync(binary, contents);
      else if (file.endsWith('.d.ts')) write(path.join(generated, `${name}.d.ts`), declarations(contents));
    };
    const { error } = await asc.main([entry, '--outFile', binary, ...flags], { stderr: process.stderr, writeFile });
    if (error) throw error;
    fs.writeFileSync(stamp, hash);
  }
  return `  ${name}: '${fs.readFileSync(binary, 'base64')}',\n`;
}

async function buildKernels() {
  fs.mkdirSync(generated, { recursive: true });
  const codes = Object.entries(TABLES).map(
    ([name, folder]) => `export const ${name} = ${JSON.stringify(writeTable(path.join(sources, folder), write))};\n`,
  );
  write(path.join(generated, 'codes.ts'), codes.join(''));
  let entries = '';
  for (const [index, name] of Object.keys(ENTRIES).entries()) entries += await compile(name, index);
  write(path.join(generated, 'binaries.ts'), `export const binaries = {\n${entries}};\n`);
}

module.exports = { buildKernels };

if (require.main === module) buildKernels();
