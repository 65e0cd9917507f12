// npm run bench:editor: the time from a click on "Run solver" to the first chart, in the real editor.
import { join } from 'node:path';
import { ROOT } from './rig/paths';
import { until } from './rig/wait';
import { withWindow } from './rig/window';
import { Workbench } from './rig/workbench';

const EXAMPLE = 'robust-regression';
const REPEATS = 5;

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

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

void withWindow({ installed: true }, async (window) => {
  const workbench = new Workbench(window);
  const { page, panel } = workbench;
  const times: Record<string, number> = {};
  page.on('console', (message) => {
    const [tag, name, time] = message.text().split(' ');
    if (tag === 'probe') times[name] = Number(time);
  });
  await page.addInitScript(PROBE);
  await workbench.open(join(ROOT, 'examples'), join(ROOT, 'examples', `${EXAMPLE}.subgrad.json`));

  const measure = async () => {
    await workbench.lens('Run solver').waitFor();
    // A user reads before clicking, and the editor comes to rest.
    await page.waitForTimeout(3000);
    times.chart = 0;
    await workbench.lens('Run solver').click();
    await until('a chart', () => times.chart);
    await panel.inState('done').waitFor();
    return times.chart - times.click;
  };
  console.log(`The first panel of a new profile: ${await measure()} ms`);
  const [open, closed]: number[][] = [[], []];
  while (open.length < REPEATS) {
    open.push(await measure());
    await workbench.tab(EXAMPLE).click({ button: 'middle' });
    closed.push(await measure());
  }
  console.log(`With the panel open: ${median(open)} ms (median of ${open.join(', ')})`);
  console.log(`With the panel closed: ${median(closed)} ms (median of ${closed.join(', ')})`);
}).then(() => process.exit(0));
