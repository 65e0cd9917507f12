// Runs tests that click through the installed .vsix. Each has a window and a folder of its own.
import { join, relative } from 'node:path';
import { whyNoCodeServer } from './install';
import { freshFolder, OUTPUT, ROOT } from './paths';
import { cannotRun, print, type Verdict } from './report';
import { withWindow, type WindowOptions } from './window';
import { Workbench } from './workbench';

export interface BrowserTest {
  name: string;
  options?: Partial<WindowOptions>;
  /** The reason to skip it, if there is one. */
  skipped?: string;
  /** The window is still blank: write the files into `folder`, then open it. */
  run(workbench: Workbench, folder: string): Promise<void>;
}

async function judge(test: BrowserTest): Promise<Verdict> {
  const name = `browser: ${test.name}`;
  if (test.skipped) return { name, skipped: test.skipped };
  const obstacle = whyNoCodeServer();
  if (obstacle) return cannotRun(name, obstacle);
  const path = join(OUTPUT, `${test.name.replace(/\W+/g, '-')}.png`);
  const begun = Date.now();
  let shot = '';
  try {
    await withWindow({ installed: true, ...test.options }, (window) =>
      // Users' paths have spaces and accents.
      test.run(new Workbench(window), join(freshFolder(), 'mes données')).catch(async (error) => {
        shot = await window.page.screenshot({ path }).then(
          () => `\nScreenshot: ${relative(ROOT, path)}`,
          () => '',
        );
        throw error;
      }),
    );
    return { name, milliseconds: Date.now() - begun };
  } catch (error) {
    return { name, milliseconds: Date.now() - begun, error: ((error as Error).stack ?? String(error)) + shot };
  }
}

export async function runBrowserSuite(tests: BrowserTest[], word: string): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (const test of tests.filter(({ name }) => `browser: ${name}`.includes(word))) {
    const verdict = await judge(test);
    print(verdict);
    verdicts.push(verdict);
  }
  return verdicts;
}
