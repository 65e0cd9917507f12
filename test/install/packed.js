// What the packed files must hold, worked out from the sources and not as the build does.
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { root } = require('../../scripts/setup');

/** Bundled through other packages, or compiled into the kernels. */
const INDIRECT = ['@kurkle/color', '@microsoft/fast-element', 'assemblyscript', 'hammerjs', 'pend', 'xmlchars'];
/** Holders of code inside assemblyscript, temml, d3-array and yauzl, and of saxes, which has no licence file. */
const HOLDERS = ['Sun Microsystems', 'Arm Limited', 'MathJax Consortium', 'Agafonkin', 'Andrew Kelley', 'Schlueter'];

function importedPackages() {
  const files = ['src', 'webview'].flatMap((folder) =>
    fs.readdirSync(path.join(root, folder), { recursive: true }).map((file) => path.join(root, folder, file)),
  );
  const code = files.filter((file) => file.endsWith('.ts')).map((file) => fs.readFileSync(file, 'utf8'));
  const imports = code.join('\n').matchAll(/^import (?!type )[^;]*?from '((@[\w-]+\/)?\w[\w.-]*)['/]/gm);
  return [...new Set([...imports].map(([, name]) => name))].filter((name) => name !== 'vscode');
}

function assertNotices(notices) {
  const names = importedPackages();
  assert.ok(names.includes('zod') && names.includes('chart.js'), String(names));
  for (const name of [...names, ...INDIRECT]) {
    const folder = path.join(root, 'node_modules', name);
    const { version, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    assert.ok(notices.includes(`\n${name} ${version} (${license})\n`), `${name} is not named`);
    for (const file of fs.readdirSync(folder).filter((each) => /^(LICENSE|NOTICE)/.test(each))) {
      const text = fs.readFileSync(path.join(folder, file), 'utf8').replaceAll('\r\n', '\n').trim();
      assert.ok(notices.includes(text), `${name}/${file} is not given`);
    }
  }
  for (const holder of HOLDERS) assert.ok(notices.includes(holder), `${holder} is not credited`);
}

/** `files` holds the text of each file of the manual, by its name. */
function assertManual(files) {
  for (const page of ['index.md', ...fs.readdirSync(path.join(root, 'docs'))]) {
    assert.ok(page in files, `${page} is not in the manual`);
    const prose = files[page].replace(/^```[^]*?^```/gm, '').replace(/`[^`\n]*`/g, '');
    for (const [, link] of prose.matchAll(/\]\((?!https:)([^)#]+)/g)) {
      assert.ok(link in files, `${page} links to ${link}, which is not beside it`);
    }
  }
}

module.exports = { assertNotices, assertManual };
