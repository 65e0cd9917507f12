// Runs tests that click through the installed .vsix. Each has a window and a folder of its own.
import { join, relative } from 'node:path';
import { freshFolder, OUTPUT, ROOT } from './paths';
import { print, type Verdict } from './report';
import { withWindow, type WindowOptions } from './window';
import { Workbench } from './workbench';

export interface BrowserTest {
  name: string;
  options?: Partial<WindowOptions>;
  /** The window is still blank: write the files into `folder`, then open it. */
  run(workbench: Workbench, folder: string): Promise<void>;
}

async function attempt(test: BrowserTest, number: number): Promise<Verdict> {
  const name = `browser: ${test.name}`;
  const path = join(OUTPUT, `${test.name.replace(/\W+/g, '-')}-${number}.png`);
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

/** A test that fails is run once more in a fresh window, and the output says so. */
export async function runBrowserSuite(tests: BrowserTest[], word: string): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (const test of tests.filter(({ name }) => `browser: ${name}`.includes(word))) {
    let verdict = await attempt(test, 1);
    if (verdict.error !== undefined) {
      print(verdict);
      console.log(`Running "${test.name}" once more, in a fresh window.`);
      verdict = await attempt(test, 2);
    }
    print(verdict);
    verdicts.push(verdict);
  }
  return verdicts;
}
