const fs = require('node:fs');
const path = require('node:path');

/** The programs of docs/library.md. A comment after `console.log` is what it must print. */
function readSnippets() {
  const page = fs.readFileSync(path.join(__dirname, '../../docs/library.md'), 'utf8');
  return [...page.matchAll(/```js\r?\n(.*?)```/gs)].map(([, code], index) => ({
    file: `snippet${index + 1}.${code.includes('require(') ? 'cjs' : 'mjs'}`,
    code,
    prints: [...code.matchAll(/console\.log\(.*\/\/ (.*)/g)].map(([, line]) => `${line}\n`).join(''),
  }));
}

module.exports = { readSnippets };
