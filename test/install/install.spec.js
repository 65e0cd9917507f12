// The ways in which people get Subgrad, each from a fresh copy of the project and outside the checkout.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { strFromU8, unzipSync } = require('fflate');
const { after, before, describe, it } = require('mocha');
const { findProgram, npmCommand, root } = require('../../scripts/setup');
const { readSnippets } = require('../library/snippets');
const { assertManual, assertNotices } = require('./packed');

const NOTICES = 'dist/THIRD-PARTY-NOTICES.txt';
const windows = process.platform === 'win32';
// Settings of the `npm test` that runs this would lead the npm under test back to the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([key]) => !/^(npm_config_\w*prefix|GIT_)/.test(key)),
);
const run = (cwd, command, args, more = {}) =>
  execFileSync(command, args, { cwd, env: { ...env, ...more }, encoding: 'utf8', stdio: 'pipe' });
const npm = (cwd, ...args) => run(cwd, ...npmCommand(...args, '--no-audit', '--no-fund', '--prefer-offline'));

describe('installing', () => {
  let home;
  let clone;

  function folder(name) {
    fs.mkdirSync(path.join(home, name));
    return path.join(home, name);
  }

  function assertSolves(binFolder) {
    const problem = { objective: [{ type: 'absolute', data: { A: [[1], [1], [1]], b: [0, 2, 10] } }] };
    fs.writeFileSync(path.join(home, 'p.subgrad.json'), JSON.stringify(problem));
    const command = [path.join(binFolder, 'subgrad'), 'solve', 'p.subgrad.json', '--json'];
    const output = windows ? run(home, 'cmd', ['/c', ...command]) : run(home, command[0], command.slice(1));
    const { status, objective } = JSON.parse(output).runs[2];
    assert.deepEqual([status, objective.toFixed(3)], ['optimal', '10.000']);
  }

  before(function () {
    if (!findProgram('git') || !fs.existsSync(path.join(root, '.git'))) {
      const reason = 'These tests need git, and a checkout made with it.';
      assert.ok(!process.env.CI, `${reason} In CI that is a failure.`);
      console.log(`    ${reason} They are skipped.`);
      this.skip();
    }
    home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'subgrad-install-')));
    clone = folder('clone');
    const files = run(root, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']).split('\0');
    for (const file of files.filter((name) => name && fs.existsSync(path.join(root, name)))) {
      fs.cpSync(path.join(root, file), path.join(clone, file));
    }
    const author = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
    run(clone, 'git', ['init', '--quiet']);
    run(clone, 'git', ['add', '--all']);
    run(clone, 'git', [...author, 'commit', '--quiet', '--no-verify', '--message', 'Copy']);
  });

  after(() => home && fs.rmSync(home, { recursive: true, force: true }));

  it('npm start sets up a fresh clone, solves an example, and opens the editor', () => {
    const bin = folder('bin');
    const [name, script] = windows ? ['code.cmd', '@echo opened %*'] : ['code', '#!/bin/sh\necho opened "$@"'];
    fs.writeFileSync(path.join(bin, name), `${script}\n`, { mode: 0o755 });
    const output = run(clone, ...npmCommand('start'), { PATH: bin + path.delimiter + process.env.PATH });
    assert.match(output, /^classic .*\r?\nincremental /m);
    assert.match(output, /^opened .*--extensionDevelopmentPath=.*examples/m);
  });

  it('npm pack gives a command line, a library, its types and the licence notices', () => {
    const user = folder('usuário de pack');
    npm(clone, 'pack', '--pack-destination', user);
    const [tarball] = fs.readdirSync(user);
    fs.writeFileSync(path.join(user, 'package.json'), '{}');
    npm(user, 'install', `./${tarball}`);
    assertSolves(path.join(user, 'node_modules', '.bin'));
    assertNotices(fs.readFileSync(path.join(user, 'node_modules', 'subgrad', NOTICES), 'utf8'));

    const snippets = readSnippets();
    assert.ok(snippets.length > 0);
    for (const { file, code, prints } of snippets) {
      fs.writeFileSync(path.join(user, file), code);
      assert.equal(run(user, process.execPath, [file]), prints);
    }
    const typed = ['types.mts', 'types.cts'];
    for (const file of typed) fs.copyFileSync(path.join(__dirname, 'types.ts'), path.join(user, file));
    const modules = snippets.map(({ file }) => file).filter((file) => file.endsWith('.mjs'));
    const flags = ['--noEmit', '--strict', '--allowJs', '--checkJs', '--module', 'node16', '--target', 'es2022'];
    run(user, process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc'), ...flags, ...typed, ...modules]);
  });

  it('npm run package gives a .vsix with the licence notices and the whole manual', () => {
    run(clone, ...npmCommand('run', 'package'));
    const packed = unzipSync(fs.readFileSync(path.join(clone, 'subgrad.vsix')));
    assertNotices(strFromU8(packed[`extension/${NOTICES}`]));
    const manual = Object.keys(packed).filter((file) => path.posix.dirname(file) === 'extension/dist/manual');
    assertManual(Object.fromEntries(manual.map((file) => [path.posix.basename(file), strFromU8(packed[file])])));
  });

  it('npm install -g from a git URL gives a command line', () => {
    const prefix = folder('global');
    npm(home, 'install', '--global', '--prefix', prefix, `git+${pathToFileURL(clone)}`);
    assertSolves(windows ? prefix : path.join(prefix, 'bin'));
  });
});
