// What the installed .vsix is to a user who has just got it: its pages, and the files that it keeps to.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Locator } from 'playwright-core';
import { PLANT_CSV, PLANT_TERM } from '../fixtures';
import type { BrowserTest } from '../rig/browser-suite';
import type { Release } from '../rig/install';
import { writeFile } from '../rig/paths';
import { until } from '../rig/wait';
import type { Workbench } from '../rig/workbench';

async function edit(workbench: Workbench, name: string): Promise<Locator> {
  const editor = workbench.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`);
  await workbench.file(name).dblclick();
  await editor.waitFor();
  return editor;
}

async function assertKeepsToProblems(workbench: Workbench, folder: string): Promise<void> {
  const { server } = workbench;
  const [others, problem] = [['other.json', 'other.jsonc'], 'empty.subgrad.json'];
  for (const name of [...others, problem]) writeFile(join(folder, name), '');
  await workbench.open(folder);
  for (const name of others) {
    await edit(workbench, name);
    assert.doesNotMatch(await workbench.suggestions(), /subgrad/i);
  }
  // While an extension starts, VS Code 1.100 may offer nothing at all. The mark on the empty file shows that it has started.
  await (await edit(workbench, problem)).locator('.squiggly-error').waitFor({ state: 'attached' });
  assert.match(await workbench.suggestions(), /subgrad-fit/);
  // An extension is activated once, so nothing before the problem file did it.
  const [, cause] = await until('the activation', () => /subgrad\.subgrad, .*Event: '(.*?)'/.exec(server.hostLog()));
  assert.equal(cause, 'onLanguage:subgrad');
}

async function assertEditsAlone(workbench: Workbench, folder: string): Promise<void> {
  const { page, panel } = workbench;
  const word = (text: string): Locator => page.locator('.view-line > span > span', { hasText: text });
  const marks = page.locator('.squiggly-error, .squiggly-warning');
  writeFile(join(folder, 'plant.csv'), PLANT_CSV);
  const lines = [
    '// Note',
    `{ "objective": [${JSON.stringify(PLANT_TERM)},],`,
    '"stop": {},',
    '"stray": 1, "stray": 2,',
    '"runs": [{ "method": "auto" }] }',
  ];
  await workbench.open(undefined, writeFile(join(folder, 'plant.subgrad.json'), lines.join('\r\n')));
  await workbench.lens('Run solver').waitFor();
  await until('colours', () => word('// Note').evaluate((span) => !span.classList.contains('mtk1')));

  // The warning of a repeated key is the JSON service's, and the error is Subgrad's.
  for (const kind of ['warning', 'error'])
    await page.locator(`.squiggly-${kind}`).first().waitFor({ state: 'attached' });
  await word('"stray"').first().click();
  await page.keyboard.press('ControlOrMeta+/');
  await word('// "stray"').waitFor();
  await until('no marks, on comments and commas either', async () => (await marks.count()) === 0);

  await word('"stop"').click();
  for (const key of ['End', 'ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
  assert.match(await workbench.suggestions(), /cycles/);
  await word('"objective"').hover();
  await page.locator('.monaco-hover', { hasText: /terms/ }).waitFor();
  await page.keyboard.press('Escape');
  await workbench.runSolver('plant');
  await panel.runs('auto', 'optimal').waitFor();
}

const keepingToProblems = (release: Release): BrowserTest => ({
  name: `the ${release} VS Code keeps Subgrad to problem files, and edits and solves one that is opened alone`,
  // A common setting, which must not take problem files from their language.
  options: { release, settings: { 'files.associations': { '*.json': 'jsonc', 'other.json': 'json' } } },
  async run(workbench, folder) {
    await assertKeepsToProblems(workbench, folder);
    await assertEditsAlone(workbench, folder);
    assert.doesNotMatch(workbench.server.hostLog(), /^\s+at .*subgrad\.subgrad-/m);
  },
});

export const PUBLISHING: BrowserTest[] = [
  keepingToProblems('current'),
  keepingToProblems('oldest'),
  {
    name: 'the details page has nothing that cannot load, and the manual opens with its pictures',
    async run(workbench) {
      const { page } = workbench;
      const { frame } = workbench.panel;
      const heading = (name: string): Locator => frame.getByRole('heading', { name, exact: true });
      await workbench.open();
      const listed = page.locator('.extension-list-item', { hasText: 'Subgrad' });
      await workbench.click(page.getByRole('tab', { name: /^Extensions/ }), listed);
      await workbench.click(listed, heading('What it solves'));
      // The page takes pictures and links only from the web, where the project has no address.
      assert.equal(await frame.locator('img, a:not(#scroll-to-top)').count(), 0);

      const link = page.locator('.sidebar .welcome-view a', { hasText: 'manual' });
      await workbench.click(page.getByRole('tab', { name: 'Subgrad', exact: true }), link);
      await workbench.click(link, heading('The Subgrad manual'));
      await workbench.click(frame.getByRole('link', { name: 'The editor' }), heading('Subgrad in VS Code'));
      const loaded = (images: HTMLImageElement[]) => images.length > 0 && images.every((each) => each.naturalWidth > 0);
      await until('the pictures', () => frame.locator('img').evaluateAll(loaded));
    },
  },
];
