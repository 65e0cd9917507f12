// `npm start`: from a fresh clone to a solved example, and then to the editor.
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { findProgram, installDependencies, npmCommand, root, run } = require('./setup');

const EXAMPLE = 'examples/robust-regression.subgrad.json';

function openEditor() {
  const code = findProgram('code');
  if (!code) return false;
  const args = ['--new-window', `--extensionDevelopmentPath=${root}`, path.join(root, 'examples')];
  // On Windows `code` is a batch file, which only a shell can start.
  const { status } = code.endsWith('.cmd')
    ? spawnSync([code, ...args].map((word) => `"${word}"`).join(' '), { stdio: 'inherit', shell: true })
    : spawnSync(code, args, { stdio: 'inherit' });
  return status === 0;
}

installDependencies();
console.log('Building…');
run(...npmCommand('run', '--silent', 'build'));
console.log(`\n$ node dist/cli.js solve ${EXAMPLE}\n`);
run(process.execPath, ['dist/cli.js', 'solve', EXAMPLE]);

if (openEditor()) {
  console.log(
    '\nVS Code is opening examples/ with the extension loaded. Open a problem there, and click "Run solver".',
  );
} else {
  console.log(`
VS Code could not be opened from here with "code". To use the extension:
  1. Run "npm run package", which makes subgrad.vsix.
  2. In VS Code, run "Extensions: Install from VSIX…" and choose that file.
  3. Open a problem in examples/, and click "Run solver".`);
}
