// npm runs this before it packs the project or installs it from git, and does not always install the tools first.
const fs = require('node:fs');
const path = require('node:path');
const { name } = require('../package.json');
const { installDependencies, npmCommand, root, run } = require('./setup');

/**
 * `npm install -g git+…` prepares its temporary clone with a second install, which is global too. That one replaces
 * the package's new folder with a link to the clone, so the package would be deleted along with the clone.
 */
function unlinkTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !path.basename(root).startsWith('git-clone')) return;
  const folder = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  const isLink = fs.existsSync(folder) && fs.lstatSync(folder).isSymbolicLink();
  if (!isLink || fs.realpathSync(folder) !== fs.realpathSync(root)) return;
  fs.unlinkSync(folder);
  fs.mkdirSync(folder);
}

installDependencies();
run(...npmCommand('run', '--silent', '--global=false', '--location=project', 'build'));
unlinkTemporaryClone();
