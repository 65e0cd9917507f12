// npm run screenshots: makes the pictures of the README and the walkthrough, in the real editor.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'prettier';
import { freshFolder, ROOT } from './rig/paths';
import { withWindow } from './rig/window';
import { Workbench } from './rig/workbench';

const VIEWPORT = { width: 1500, height: 900 };
const SETTINGS = {
  'breadcrumbs.enabled': false,
  'editor.minimap.enabled': false,
  'editor.fontSize': 13,
  'editor.wordWrap': 'on',
  'editor.renderLineHighlight': 'none',
  'window.title': 'Subgrad',
  'workbench.statusBar.visible': false,
};

type Scene = (workbench: Workbench, shoot: (name: string, clip?: typeof VIEWPORT) => Promise<void>) => Promise<void>;

function stage(example: string, theme: string, scene: Scene): Promise<void> {
  const settings = { ...SETTINGS, 'workbench.colorTheme': theme };
  return withWindow({ installed: true, settings, viewport: VIEWPORT }, async (window) => {
    const { page } = window;
    const workbench = new Workbench(window);
    const folder = join(freshFolder(), 'examples');
    cpSync(join(ROOT, 'examples'), folder, { recursive: true });
    const file = join(folder, `${example}.subgrad.json`);
    // Laid out for a narrow column.
    writeFileSync(file, await format(readFileSync(file, 'utf8'), { parser: 'json', printWidth: 62 }));
    await workbench.open(folder, file);
    await workbench.lens('Run solver').waitFor();
    await scene(workbench, async (name, size = VIEWPORT) => {
      await page.mouse.move(0, VIEWPORT.height - 1);
      await workbench.lens('Run solver').waitFor();
      // Scroll bars and hovers fade.
      await page.waitForTimeout(2000);
      await page.screenshot({ path: join(ROOT, 'media', `${name}.png`), clip: { x: 0, y: 0, ...size } });
      console.log(`media/${name}.png`);
    });
  });
}

async function solve(workbench: Workbench, name: string): Promise<void> {
  await workbench.runSolver(name);
  await workbench.panel.inState('done').waitFor();
}

/** Moves the border between the problem and the panel. */
async function split({ page }: Workbench, x: number): Promise<void> {
  const { x: border } = (await page.locator('.editor-group-container').last().boundingBox())!;
  await page.mouse.move(border, 600);
  await page.mouse.down();
  await page.mouse.move(x, 600, { steps: 4 });
  await page.mouse.up();
}

async function main(): Promise<void> {
  await stage('robust-regression', 'Default Dark Modern', async (workbench, shoot) => {
    const { page, quickInput } = workbench;
    await shoot('problem', { width: 1200, height: 480 });
    await workbench.click(
      page.getByRole('treeitem', { name: 'data', exact: true }),
      page.getByRole('treeitem', { name: 'deliveries.csv' }),
    );
    await workbench.rightClick(
      page.getByRole('treeitem', { name: 'deliveries.csv' }),
      'New Problem from Data',
      workbench.question('Which model?'),
    );
    await shoot('new-problem', { width: 1200, height: 480 });
    await quickInput.press('Escape');

    await page.keyboard.press('Control+b');
    await solve(workbench, 'robust-regression');
    await split(workbench, 650);
    await shoot('screenshot');
  });

  await stage('fermat-weber', 'Default Light Modern', async (workbench, shoot) => {
    await workbench.page.keyboard.press('Control+b');
    await solve(workbench, 'fermat-weber');
    await split(workbench, 650);
    await workbench.panel.frame
      .locator('[data-section="paths"]')
      .evaluate((section) => section.scrollIntoView({ block: 'center' }));
    await shoot('paths');
  });

  await stage('step-rules', 'Default Dark Modern', async (workbench, shoot) => {
    const { page, panel } = workbench;
    const rows = (level: number) => page.locator(`.sidebar [role="treeitem"][aria-level="${level}"]`);
    await workbench.click(
      page.getByRole('tab', { name: 'Subgrad', exact: true }),
      page.getByText('Each solve is kept here'),
    );
    for (const entry of [0, 1, 2]) await workbench.click(workbench.lens(/Run$/).nth(entry), rows(2).nth(entry));
    await workbench.rightClick(rows(1), 'Compare Results', workbench.question('Compare which'));
    await workbench.click(workbench.quickInput.getByRole('button', { name: 'OK' }), panel.part('title', 'Comparison'));
    await split(workbench, 830);
    await shoot('history');
  });
}

void main().then(() => process.exit(0));
