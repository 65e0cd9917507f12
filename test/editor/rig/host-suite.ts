// Runs test/editor/host inside an extension host: that of desktop VS Code where it can be had, else code-server's.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { buildSync } from 'esbuild';
import { CACHE } from '../../support/cache';
import { whyNoCodeServer } from './install';
import { freshFolder, OUTPUT, ROOT, writeFile } from './paths';
import { cannotRun, ORDER_VARIABLE, print, type Order, type Report, type Verdict } from './report';
import { QUIET_SETTINGS } from './server';
import { PATIENCE, until } from './wait';
import { withWindow } from './window';

/**
 * Inside the extension's folder, so that the tests and the extension share one `vscode` object, and as deep as
 * test/support, which finds ../shared from there.
 */
const SUITE = join(OUTPUT, 'host', 'suite.js');

async function findDesktop(): Promise<string | undefined> {
  const hasScreen = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (!hasScreen) return void console.log('There is no display for desktop VS Code.');
  return downloadAndUnzipVSCode({ cachePath: join(CACHE, 'desktop') }).catch((error: Error) => {
    return void console.log(`Desktop VS Code cannot be had (${error.message}).`);
  });
}

async function onDesktop(vscodeExecutablePath: string, env: Record<string, string>): Promise<void> {
  const profile = freshFolder();
  writeFile(join(profile, 'User/settings.json'), JSON.stringify(QUIET_SETTINGS));
  await runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: SUITE,
    extensionTestsEnv: env,
    launchArgs: [freshFolder(), `--user-data-dir=${profile}`, `--extensions-dir=${freshFolder()}`],
  });
}

function onServer(env: Record<string, string>, read: () => Report): Promise<void> {
  return withWindow({ installed: false, env }, async ({ page, load }) => {
    // The hooks of VS Code's own browser tests.
    let ended = false;
    await page.exposeFunction('codeAutomationLog', () => undefined);
    await page.exposeFunction('codeAutomationExit', () => (ended = true));
    await load(freshFolder(), { extensionDevelopmentPath: ROOT, extensionTestsPath: SUITE });
    while (!ended && !read().complete) {
      const { length } = read().verdicts;
      await until('the next test', () => ended || read().complete || read().verdicts.length > length, 4 * PATIENCE);
    }
  });
}

async function runSuite(desktop: string | undefined, word: string): Promise<Verdict[]> {
  const order: Order = { word, reportFile: join(freshFolder(), 'report.json') };
  const env = { [ORDER_VARIABLE]: JSON.stringify(order) };
  const read = (): Report =>
    existsSync(order.reportFile)
      ? JSON.parse(readFileSync(order.reportFile, 'utf8'))
      : { verdicts: [], complete: false };
  let printed = 0;
  const printNew = (verdicts: Verdict[]) => verdicts.slice(printed).forEach((verdict) => (printed++, print(verdict)));
  const printing = setInterval(() => printNew(read().verdicts), 500);
  let error = 'The extension host ended before the suite did.';
  await (desktop ? onDesktop(desktop, env) : onServer(env, read)).catch((fault) => (error = String(fault)));
  const { verdicts, complete } = read();
  if (!complete) verdicts.push({ name: 'host: the suite runs to its end', error });
  clearInterval(printing);
  printNew(verdicts);
  return verdicts;
}

export async function runHostSuite(word: string): Promise<Verdict[]> {
  const desktop = await findDesktop();
  const obstacle = desktop ? undefined : whyNoCodeServer();
  if (obstacle) {
    const verdict = cannotRun('host: the whole suite', obstacle);
    print(verdict);
    return [verdict];
  }
  buildSync({
    entryPoints: [join(ROOT, 'test/editor/host/index.ts')],
    outfile: SUITE,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    external: ['vscode', 'mocha'],
  });
  return runSuite(desktop, word);
}
