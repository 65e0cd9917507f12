// Writes dist/manual, which the extension opens: the pages of docs/, with the README's list of them as index.md.
const fs = require('node:fs');
const path = require('node:path');
const { root } = require('./setup');

const docs = path.join(root, 'docs');
const manual = path.join(root, 'dist', 'manual');
const RELATIVE_LINK = /(?<=\]\()(?!\w+:)[^\s)#]+(?=(#[^\s)]*)?\))/g;

/** VS Code's preview loads pictures only from the page's own folder, so all that a page links to is copied there. */
function writePage(name, text, folder) {
  const flattened = text.replace(RELATIVE_LINK, (link) => {
    const target = path.join(folder, link);
    // What is no file, such as code that only looks like a link, stays as it is.
    if (!fs.statSync(target, { throwIfNoEntry: false })?.isFile()) return link;
    if (path.dirname(target) === docs && target.endsWith('.md')) return path.basename(target);
    const copy = path.relative(root, target).replaceAll(path.sep, '-');
    fs.copyFileSync(target, path.join(manual, copy));
    return copy;
  });
  fs.writeFileSync(path.join(manual, name), flattened);
}

function writeManual() {
  const contents = /^## Manual$([^]*)/m.exec(fs.readFileSync(path.join(root, 'README.md'), 'utf8'));
  if (!contents) throw new Error('README.md has no section "Manual" to make the index of the manual from.');
  fs.rmSync(manual, { recursive: true, force: true });
  fs.mkdirSync(manual, { recursive: true });
  writePage('index.md', `# The Subgrad manual${contents[1]}`, root);
  for (const name of fs.readdirSync(docs).filter((file) => file.endsWith('.md'))) {
    writePage(name, fs.readFileSync(path.join(docs, name), 'utf8'), docs);
  }
}

module.exports = { writeManual };
