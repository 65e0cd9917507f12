// The main flows, from the installed .vsix.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { RunResult } from '../../../src/core/result';
import { newestNode } from '../../support/runtimes';
import { hasShared, shared } from '../../support/shared';
import { ENDLESS, PLANT, PLANT_CSV, problemText, TELLTALE_MODULE, WITH_MODULE } from '../fixtures';
import type { BrowserTest } from '../rig/browser-suite';
import { ROOT, writeFile } from '../rig/paths';
import { eventually, until } from '../rig/wait';
import type { Workbench } from '../rig/workbench';

async function openAndRun(workbench: Workbench, folder: string, name: string, problem: object): Promise<void> {
  writeFile(join(folder, 'plant.csv'), PLANT_CSV);
  await workbench.open(folder, writeFile(join(folder, `${name}.subgrad.json`), problemText(problem)));
  await workbench.runSolver(name);
}

async function assertProven({ panel }: Workbench, optimum?: number): Promise<void> {
  await panel.runs('auto', 'optimal').waitFor();
  const objective = await panel.numberOf('auto', 'objective');
  if (optimum !== undefined) assert.ok(Math.abs(objective / optimum - 1) < 1e-5, `${objective} is not ${optimum}`);
}

/** Waits until an endless run has made more cycles than this, and gives their number. */
const cyclesBeyond = ({ panel }: Workbench, least: number) =>
  until(`more than ${least} cycles`, async () => {
    const cycles = await panel.numberOf('incremental', 'cycles');
    return cycles > least && cycles;
  });

/** Of each result in the history, the oldest first. */
function keptRuns({ server }: Workbench): RunResult[] {
  const history = join(server.storage, 'history');
  const files = readdirSync(history).filter((name) => name.endsWith('.subgrad-result.json'));
  return files.sort().map((name) => JSON.parse(readFileSync(join(history, name), 'utf8')).runs[0]);
}

let newest: string | undefined;
const theNewestNode = () => (newest ??= realpathSync(newestNode()));

/** Clicks "Run solver", and notes the program of each solver process that there is until the solve is over. */
async function programsOfSolve(workbench: Workbench, name: string): Promise<string[]> {
  const programs = new Set<string>();
  const note = () => workbench.server.processes('child.js').map(({ program }) => programs.add(program())).length;
  await until('the process that waits for the solve', note);
  await workbench.runSolver(name);
  await until('the end of the solve', () => (note(), workbench.panel.inState('done').isVisible()));
  return [...programs];
}

function lensOn(file: string, optimum?: number): BrowserTest {
  const name = basename(file, '.subgrad.json');
  return {
    name: `the lens on ${name} draws both methods beside the problem, with the solver on the newest Node`,
    options: { forks: theNewestNode },
    async run(workbench) {
      const { page, panel } = workbench;
      const violations: string[] = [];
      page.on('console', (message) => {
        // The workbench has a policy too, but only the panel's has this list of sources.
        if (/Content Security Policy.*(default-src 'none'|'nonce-)/s.test(message.text()))
          violations.push(message.text());
      });
      await workbench.open(dirname(file), file);
      assert.deepEqual(await programsOfSolve(workbench, name), [theNewestNode()]);
      await eventually(async () => {
        const { classic, incremental } = await panel.charts();
        assert.ok(classic > 1 && incremental > 1, JSON.stringify(await panel.charts()));
      });
      await assertProven(workbench, optimum);
      await workbench
        .lens(/auto: .*proven optimal/)
        .first()
        .waitFor();
      assert.deepEqual(violations, []);
    },
  };
}

function lensTests(): BrowserTest[] {
  const names = ['stackloss-absolute', 'randhie-absolute'];
  const fileOf = (name: string) => shared(`cases/${name}.subgrad.json`);
  if (!hasShared) {
    const skipped = names.map((name) => ({ ...lensOn(fileOf(name)), skipped: '../shared is absent.' }));
    return [lensOn(join(ROOT, 'examples/robust-regression.subgrad.json')), ...skipped];
  }
  const optima = JSON.parse(readFileSync(shared('cases/expected.json'), 'utf8'));
  return names.map((name) => lensOn(fileOf(name), Number(optima[name])));
}

export const FLOWS: BrowserTest[] = [
  ...lensTests(),
  {
    name: 'a right-click on a CSV leads to a proven fit, and to its export',
    async run(workbench, folder) {
      const { panel } = workbench;
      writeFile(join(folder, 'plant.csv'), PLANT_CSV);
      await workbench.open(folder);
      const data = workbench.file('plant.csv');
      await workbench.rightClick(data, 'New Problem from Data', workbench.question('Which model?'));
      await workbench.pick('Least absolute deviations', workbench.question('is to be predicted'));
      await workbench.pick('loss', workbench.question('from which columns'));
      await workbench.click(
        workbench.quickInput.getByRole('button', { name: 'OK' }),
        workbench.tab('plant.subgrad.json'),
      );
      await workbench.runSolver('plant');
      await assertProven(workbench, 30);

      const item = panel.frame.locator('[data-export="solution"]');
      await workbench.click(panel.button('export'), item);
      await workbench.click(item, workbench.quickInput);
      const file = join(folder, 'plant-solution.csv');
      await workbench.saveAs(file, () => existsSync(file));
      const air = /^air,(.*)$/m.exec(readFileSync(file, 'utf8'));
      assert.ok(Math.abs(Number(air?.[1]) - 2) < 1e-3, readFileSync(file, 'utf8'));
    },
  },
  {
    name: 'a run survives hiding, stops, and comes back after a reload',
    async run(workbench, folder) {
      const { panel } = workbench;
      await openAndRun(workbench, folder, 'endless', ENDLESS);
      const before = await cyclesBeyond(workbench, 0);

      await workbench.activatePanel('endless');
      await workbench.command('File: New Untitled Text File', workbench.tab('Untitled-1'));
      await panel.inState('running').waitFor({ state: 'detached' });
      await workbench.click(workbench.tab('endless'), panel.inState('running'));
      await cyclesBeyond(workbench, before);

      await workbench.click(panel.button('stop'), panel.inState('done'));
      await panel.runs('incremental', 'cancelled').waitFor();
      const cycles = await panel.numberOf('incremental', 'cycles');
      await workbench
        .lens(/incremental: .*cancelled/)
        .first()
        .waitFor();

      await workbench.reload();
      await workbench.click(workbench.tab('endless'), panel.runs('incremental', 'cancelled'));
      assert.equal(await panel.numberOf('incremental', 'cycles'), cycles);
    },
  },
  {
    name: 'a run under way at a reload, or at a close, is kept with its state, and goes on',
    async run(workbench, folder) {
      const { panel } = workbench;
      const assertKept = (count: number, least: number) => {
        const runs = keptRuns(workbench);
        const { status, state, message, cycles } = runs[count - 1];
        assert.deepEqual([runs.length, status], [count, 'cancelled']);
        assert.ok(state && cycles >= least, `${message} (${cycles} cycles)`);
        return cycles;
      };
      const goOn = async (cycles: number) => {
        await workbench.click(panel.button('continue'), panel.runs('incremental', 'running'));
        return cyclesBeyond(workbench, cycles);
      };
      await openAndRun(workbench, folder, 'endless', ENDLESS);
      const first = await cyclesBeyond(workbench, 0);
      await workbench.reload();
      await workbench.click(workbench.tab('endless'), panel.runs('incremental', 'cancelled'));
      const second = await goOn(assertKept(1, first));

      await workbench.close();
      const atClose = assertKept(2, second);
      await workbench.open(undefined, join(folder, 'endless.subgrad.json'));
      await workbench.click(workbench.lens(/incremental: .*cancelled/), panel.runs('incremental', 'cancelled'));
      await goOn(atClose);
    },
  },
  {
    name: 'the history marks, reopens, compares and deletes results',
    async run(workbench, folder) {
      const { page, panel } = workbench;
      const results = page.locator('.sidebar [role="treeitem"][aria-level="2"]');
      await openAndRun(workbench, folder, 'plant', { ...PLANT, runs: [{ method: 'auto' }] });
      await assertProven(workbench, 30);
      await workbench.click(page.getByRole('tab', { name: 'Subgrad', exact: true }), results);

      writeFile(join(folder, 'plant.csv'), PLANT_CSV.replace('39', '109.5'));
      const fresh = results.filter({ hasText: 'auto: 100.' });
      await workbench.click(panel.button('runAgain'), fresh);
      const stale = results.filter({ hasText: 'data changed' });
      await workbench.click(stale, panel.part('notice', 'plant.csv has changed'));
      await assertProven(workbench, 30);

      const problem = page.locator('.sidebar [role="treeitem"][aria-level="1"]');
      await workbench.rightClick(problem, 'Compare Results', workbench.question('Compare which'));
      await workbench.click(workbench.quickInput.getByRole('button', { name: 'OK' }), workbench.tab('Comparison'));
      await until('two runs', async () => (await panel.runs('auto').count()) === 2);

      await workbench.rightClick(stale.first(), 'Delete Results', async () => (await stale.count()) === 0);
      await fresh.first().waitFor();
    },
  },
  {
    name: 'a result file opens in the panel, and is refused once it is cut short',
    async run(workbench, folder) {
      const { panel } = workbench;
      writeFile(join(folder, 'plant.csv'), PLANT_CSV);
      const problem = writeFile(join(folder, 'plant.subgrad.json'), problemText(PLANT));
      const file = join(folder, 'plant.subgrad-result.json');
      execFileSync(process.execPath, [join(ROOT, 'dist/cli.js'), 'solve', problem, '--out', file], { stdio: 'pipe' });
      await workbench.open(folder);
      await workbench.click(workbench.file(basename(file)), panel.inState('done'));
      await assertProven(workbench, 30);
      writeFile(file, readFileSync(file).subarray(0, 500));
      await panel.part('message', 'cut short').waitFor();
    },
  },
  {
    name: 'the walkthrough leads from an empty window to a solved example',
    async run(workbench) {
      const { page } = workbench;
      await workbench.open();
      await workbench.command('Welcome: Open Walkthrough...', workbench.question('walkthrough'));
      const button = page.locator('.gettingStartedContainer').getByRole('button', { name: 'Open Example' });
      await workbench.pick('Get Started with Subgrad', button);
      const picture = page.locator('.getting-started-media img');
      await until('the picture', () => picture.evaluate((image: HTMLImageElement) => image.naturalWidth > 0));
      await workbench.click(button, workbench.question('Which example?'));
      await workbench.pick('robust-regression', workbench.tab('robust-regression.subgrad.json'));
      await workbench.runSolver('robust-regression');
      await assertProven(workbench);
    },
  },
  {
    name: 'in Restricted Mode a module says why it does not run, and the rest works',
    options: { restricted: true },
    async run(workbench, folder) {
      const { page, panel } = workbench;
      writeFile(join(folder, 'own.js'), TELLTALE_MODULE);
      writeFile(join(folder, 'plant.subgrad.json'), problemText(PLANT));
      await openAndRun(workbench, folder, 'own', WITH_MODULE);
      await page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
      await panel.part('message', /trust/i).waitFor();
      await page.locator('.squiggly-error').first().waitFor({ state: 'attached' });

      await workbench.rightClick(workbench.file('plant.subgrad.json'), 'Run Solver', workbench.tab('plant'));
      await assertProven(workbench, 30);
      assert.ok(!existsSync(join(folder, 'ran')));
    },
  },
  {
    name: 'a killed solver loses nothing, and a killed extension host leaves no process',
    async run(workbench, folder) {
      const { panel, server } = workbench;
      const having = server.processes;
      const kill = (text: string) => having(text).map(({ pid }) => process.kill(pid, 'SIGKILL'));
      await openAndRun(workbench, folder, 'endless', ENDLESS);
      const cycles = await cyclesBeyond(workbench, 0);
      kill('child.js');
      await panel.part('notice', /killed/).waitFor();
      assert.ok((await panel.numberOf('incremental', 'cycles')) >= cycles);

      await workbench.click(panel.button('runAgain'), panel.runs('incremental', 'running'));
      const solvers = having('child.js').map(({ pid }) => pid);
      assert.ok(solvers.length > 0 && kill('--type=extensionHost').length > 0);
      await until('the solvers to end', () => !having('child.js').some(({ pid }) => solvers.includes(pid)));
    },
  },
];
