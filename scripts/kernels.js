// Compiles each src/kernels/assembly/NAME/index.ts, and embeds the modules in src/kernels/generated/binaries.ts.
const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');

const sources = path.join(__dirname, '../src/kernels/assembly');
const generated = path.join(__dirname, '../src/kernels/generated');
const PAGE = 65536;

function fingerprint(folders, flags) {
  const hash = createHash('sha256').update(flags.join(' '));
  for (const folder of folders.filter(fs.existsSync)) {
    const files = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.ts'));
    for (const file of files.sort()) hash.update(file).update(fs.readFileSync(path.join(folder, file)));
  }
  return hash.digest('hex');
}

async function compile(name, index) {
  const flags = [
    ...['-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort=', '--enable', 'simd,threads'],
    ...['--importMemory', '--sharedMemory', '--initialMemory', '16', '--maximumMemory', '65536'],
    // All modules share one memory, so each keeps its constants in a page of its own.
    ...['--memoryBase', String((index + 1) * PAGE)],
  ];
  const [binary, stamp] = ['wasm', 'hash'].map((extension) => path.join(generated, `${name}.${extension}`));
  const hash = fingerprint([path.join(sources, name), path.join(sources, 'common')], flags);
  if (!fs.existsSync(stamp) || fs.readFileSync(stamp, 'utf8') !== hash) {
    const asc = await import('assemblyscript/asc');
    const entry = path.relative('.', path.join(sources, name, 'index.ts'));
    const { error } = await asc.main([entry, '--outFile', binary, ...flags], { stderr: process.stderr });
    if (error) throw error;
    fs.writeFileSync(stamp, hash);
  }
  return `  ${name}: '${fs.readFileSync(binary, 'base64')}',\n`;
}

async function buildKernels() {
  fs.mkdirSync(generated, { recursive: true });
  const names = fs.readdirSync(sources).filter((name) => fs.existsSync(path.join(sources, name, 'index.ts')));
  let entries = '';
  for (const [index, name] of names.sort().entries()) entries += await compile(name, index);
  const file = path.join(generated, 'binaries.ts');
  const text = `export const binaries = {\n${entries}};\n`;
  if (!fs.existsSync(file) || fs.readFileSync(file, 'utf8') !== text) fs.writeFileSync(file, text);
}

module.exports = { buildKernels };

if (require.main === module) buildKernels();
