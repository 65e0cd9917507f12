// `npm test`: installs what is missing, runs every stage whatever became of the others, and adds up their tests.
const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { countTests, summarise } = require('./count-tests');
const { findProgram, installDependencies, npmCommand, root } = require('./setup');

/** The Debian package of each program that the tests need. */
const PROGRAMS = {
  chromium: 'chromium',
  parallel: 'parallel',
  git: 'git',
  'g++': 'g++',
  make: 'make',
  python3: 'python3',
};

function installPrograms() {
  // Elsewhere the programs have other names, or do not exist. Each test then says what it lacks.
  if (process.platform !== 'linux') return;
  const isThere = (name) => findProgram(name) || (name === 'chromium' && process.env.CHROMIUM);
  const missing = () => Object.keys(PROGRAMS).flatMap((name) => (isThere(name) ? [] : [PROGRAMS[name]]));
  if (missing().length > 0 && process.getuid?.() === 0 && findProgram('apt-get')) {
    const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
    spawnSync('apt-get', ['update'], options);
    spawnSync('apt-get', ['install', '--yes', ...missing()], options);
  }
  if (missing().length === 0) return;
  console.log(`Some tests cannot run without these programs: ${missing().join(', ')}.`);
  console.log(`On Debian, run "sudo apt-get install ${missing().join(' ')}"; elsewhere, use your package manager.`);
}

function runStage(name, [command, args]) {
  console.log(`\n=== ${name} ===`);
  const child = spawn(command, args, { cwd: root, stdio: ['ignore', 'pipe', 'inherit'] });
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output += text;
    process.stdout.write(text);
  });
  child.on('error', (error) => console.error(error.message));
  const count = (code) => countTests(output, code === 0, { mustRun: Boolean(process.env.CI) });
  return new Promise((resolve) => child.on('close', (code) => resolve({ name, ...count(code) })));
}

async function main() {
  installDependencies();
  installPrograms();
  const results = [];
  for (const script of ['build', 'lint', 'typecheck', 'test:unit', 'test:editor', 'test:install']) {
    results.push(await runStage(script, npmCommand('run', '--silent', script)));
  }
  const cases = path.join(root, '..', 'shared', 'check-cases');
  if (fs.existsSync(cases)) results.push(await runStage('check-cases', [process.execPath, [cases]]));
  else {
    console.log('\nThere is no ../shared/check-cases, so the cases on real data are skipped.');
    results.push({ name: 'check-cases', passed: 0, failed: 0, skipped: 1 });
  }

  console.log(`\n${summarise(results)}`);
  process.exitCode = results.some(({ failed }) => failed > 0) ? 1 : 0;
}

main();
