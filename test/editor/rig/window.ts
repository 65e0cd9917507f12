// One VS Code window. It has a server, a profile and a browser of its own, so it inherits nothing from another.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Page } from 'playwright-core';
import { startServer, type Server, type ServerOptions } from './server';
import { PATIENCE } from './wait';

export interface WindowOptions extends ServerOptions {
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
}

export interface Window {
  page: Page;
  server: Server;
  /** With no folder, an empty window. The payload holds paths, by VS Code's own keys. */
  load(folder?: string, payload?: Record<string, string>): Promise<void>;
}

const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

function findChromium(): string {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const onMac = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';
  const found = process.env.CHROMIUM || [...onPath, onMac].find(existsSync);
  if (!found) throw new Error('The editor tests need Chromium. Install it, or name its program in CHROMIUM.');
  return found;
}

/** The window is thrown away afterwards, and a fault in doing so fails nothing. */
export async function withWindow<T>(options: WindowOptions, use: (window: Window) => Promise<T>): Promise<T> {
  const executablePath = findChromium();
  const server = await startServer(options);
  const launching = chromium.launch({ executablePath, args: OFFLINE });
  try {
    const { viewport = { width: 1400, height: 850 }, deviceScaleFactor } = options;
    const page = await (await launching).newPage({ viewport, deviceScaleFactor, locale: 'en-US' });
    page.setDefaultTimeout(PATIENCE);
    const remote = (path: string) => `vscode-remote://${new URL(server.url).host}${pathToFileURL(path).pathname}`;
    const load = async (folder?: string, paths: Record<string, string> = {}) => {
      const payload = JSON.stringify(Object.entries(paths).map(([key, path]) => [key, remote(path)]));
      await page.goto(`${server.url}/?${new URLSearchParams({ ...(folder ? { folder } : { ew: 'true' }), payload })}`);
    };
    return await use({ page, server, load });
  } finally {
    server.stop();
    await launching.then((browser) => browser.close()).catch(() => undefined);
  }
}
