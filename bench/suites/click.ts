// From a click on "Run solver" to the first chart, in the real editor.
import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { until } from '../../test/editor/rig/wait';
import { withWindow, type Window } from '../../test/editor/rig/window';
import { Workbench } from '../../test/editor/rig/workbench';
import { median, REPEATS, root, time, type Row } from '../harness';

const EXAMPLE = 'robust-regression';
const TARGET_SECONDS = 0.5;

/** Runs in every frame. The page notes clicks, and the panel notes when it has drawn a chart of a new solve. */
const PROBE = `
  addEventListener('mouseup', () => console.log('probe click ' + Date.now()), true);
  let waiting = true;
  addEventListener('message', ({ data }) => data?.kind === 'live' && (waiting = true));
  new MutationObserver((changes) => {
    if (!waiting || !changes.some(({ target }) => target.dataset.points > 0)) return;
    waiting = false;
    requestAnimationFrame(() => console.log('probe chart ' + Date.now()));
  }).observe(document, { subtree: true, attributeFilter: ['data-points'] });
`;

async function measure(window: Window): Promise<Record<string, number[]>> {
  const workbench = new Workbench(window);
  const { page, panel } = workbench;
  const moments: Record<string, number> = {};
  page.on('console', (message) => {
    const [tag, name, moment] = message.text().split(' ');
    if (tag === 'probe') moments[name] = Number(moment);
  });
  await page.addInitScript(PROBE);
  await workbench.open(join(root, 'examples'), join(root, 'examples', `${EXAMPLE}.subgrad.json`));

  const once = async (): Promise<number> => {
    await workbench.lens('Run solver').waitFor();
    // A user reads before clicking, and the editor comes to rest.
    await page.waitForTimeout(3000);
    moments.chart = 0;
    await workbench.lens('Run solver').click();
    await until('a chart', () => moments.chart);
    await panel.inState('done').waitFor();
    return (moments.chart - moments.click) / 1000;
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
  for (const [state, samples] of Object.entries(await withWindow({ installed: true }, measure))) {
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
