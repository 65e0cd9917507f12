// What the other scripts share. It needs only Node, since it runs before anything is installed.
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = path.join(__dirname, '..');

/** The command and arguments that run npm. On Windows `npm` is a batch file, which cannot be started directly. */
function npmCommand(...args) {
  const script = process.env.npm_execpath;
  if (script && path.basename(script) === 'npm-cli.js') return [process.execPath, [script, ...args]];
  return process.platform === 'win32' ? ['cmd', ['/c', 'npm', ...args]] : ['npm', args];
}

/** Runs a command in the project's folder, and ends this script if it fails. */
function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (status === 0) return;
  console.error(`"${[path.basename(command), ...args].join(' ')}" failed${error ? `: ${error.message}` : '.'}`);
  process.exit(1);
}

/** The path of a program, if it is on PATH. */
function findProgram(name) {
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.flatMap((folder) => endings.map((ending) => path.join(folder, name + ending))).find(fs.existsSync);
}

function readJson(...parts) {
  const file = path.join(root, ...parts);
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')) : undefined;
}

/** Installs the locked dependencies, unless they are there already. */
function installDependencies() {
  if (Number.parseInt(process.versions.node) < 20) {
    console.error(`Subgrad needs Node 20 or later, and this is Node ${process.versions.node}.`);
    process.exit(1);
  }
  const { packages } = readJson('package-lock.json');
  const isCurrent = (name) =>
    readJson('node_modules', name, 'package.json')?.version === packages[`node_modules/${name}`].version;
  if (Object.keys(packages[''].devDependencies).every(isCurrent)) return;
  // `npm ci` would empty a folder that other checkouts may be using.
  if (fs.lstatSync(path.join(root, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    return console.error('node_modules is a link, and out of date. Run "npm ci" where it points.');
  }
  console.error('Installing the dependencies…');
  // Under `npm install -g`, scripts inherit settings that would send this install elsewhere.
  const here = ['--global=false', '--location=project', `--prefix=${root}`, '--dry-run=false', '--include=dev'];
  run(...npmCommand('ci', ...here, '--ignore-scripts', '--no-audit', '--no-fund'), { stdio: ['ignore', 2, 2] });
}

module.exports = { root, npmCommand, run, findProgram, installDependencies };
