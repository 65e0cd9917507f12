// From a click on "Run solver" to the first chart, in the real editor.
import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { PATIENCE } from '../../test/editor/rig/wait';
import { closeBrowser, withWindow, type Window } from '../../test/editor/rig/window';
import { Workbench } from '../../test/editor/rig/workbench';
import { median, REPEATS, root, time, type Row } from '../harness';

const EXAMPLE = 'robust-regression';
const TARGET_SECONDS = 0.5;

/** In the page: `timing` becomes the milliseconds from the next click to the first frame with a newly drawn chart. */
const PROBE = `void (window.timing = new Promise((resolve) => {
  const charts = (root) => [...root.querySelectorAll('canvas[data-points], iframe')].flatMap((found) =>
    found.tagName === 'CANVAS' ? [found] : found.contentDocument ? charts(found.contentDocument) : []);
  addEventListener('mouseup', ({ timeStamp }) => {
    for (const chart of charts(document)) delete chart.dataset.points;
    const look = () => charts(document).some(({ dataset }) => dataset.points > 0)
      ? resolve(performance.now() - timeStamp)
      : requestAnimationFrame(look);
    look();
    setTimeout(resolve, ${PATIENCE}, NaN);
  }, { capture: true, once: true });
}))`;

async function measure(window: Window): Promise<Record<string, number[]>> {
  const workbench = new Workbench(window);
  const { page, panel } = workbench;
  await workbench.open(join(root, 'examples'), join(root, 'examples', `${EXAMPLE}.subgrad.json`));

  const once = async (): Promise<number> => {
    await workbench.lens('Run solver').waitFor();
    // A user reads before clicking, and the editor comes to rest.
    await page.waitForTimeout(3000);
    await page.evaluate(PROBE);
    await workbench.lens('Run solver').click();
    const milliseconds = await page.evaluate<number>('timing');
    if (Number.isNaN(milliseconds)) throw new Error('No chart came.');
    await panel.inState('done').waitFor();
    return milliseconds / 1000;
  };
  const [first, open, closed] = [[await once()], [] as number[], [] as number[]];
  while (open.length < REPEATS) {
    open.push(await once());
    await workbench.tab(EXAMPLE).click({ button: 'middle' });
    closed.push(await once());
  }
  return { 'panel open': open, 'panel to be opened': closed, 'first panel of a new profile (one sample)': first };
}

export async function* click(): AsyncGenerator<Row> {
  execSync('npm run package', { cwd: root, stdio: 'pipe' });
  const measured = await withWindow({ installed: true }, measure).finally(closeBrowser);
  for (const [state, samples] of Object.entries(measured)) {
    const seconds = median(samples);
    const goal = { target: time(TARGET_SECONDS), met: seconds < TARGET_SECONDS };
    yield {
      work: `Click to first chart, ${state}`,
      peer: '',
      ours: time(seconds),
      theirs: '',
      figure: time(seconds),
      ...goal,
    };
  }
}
