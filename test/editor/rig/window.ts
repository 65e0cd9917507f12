// One VS Code window. It has a server, a profile and a browser context of its own, so it inherits nothing from another.
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { launch } from '../../support/chromium';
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

/** Playwright ends it along with this process. */
let browser: Promise<Browser> | undefined;

/** For a caller that goes on afterwards: an open browser keeps a process alive. */
export async function closeBrowser(): Promise<void> {
  const open = browser;
  browser = undefined;
  await (await open)?.close();
}

/** Animations, and gzip of the workbench, only cost time here. */
const FRUGAL = { reducedMotion: 'reduce', extraHTTPHeaders: { 'Accept-Encoding': 'identity' } } as const;

/** The window is thrown away afterwards, and a fault in doing so fails nothing. */
export async function withWindow<T>(options: WindowOptions, use: (window: Window) => Promise<T>): Promise<T> {
  const { viewport = { width: 1400, height: 850 }, deviceScaleFactor } = options;
  const settings = { ...FRUGAL, viewport, deviceScaleFactor, locale: 'en-US' };
  const opening = (browser ??= launch()).then((launched) => launched.newPage(settings));
  const starting = startServer(options);
  try {
    const [page, server] = await Promise.all([opening, starting]);
    page.setDefaultTimeout(PATIENCE);
    const remote = (path: string) => `vscode-remote://${new URL(server.url).host}${pathToFileURL(path).pathname}`;
    const load = async (folder?: string, paths: Record<string, string> = {}) => {
      const payload = JSON.stringify(Object.entries(paths).map(([key, path]) => [key, remote(path)]));
      await page.goto(`${server.url}/?${new URLSearchParams({ ...(folder ? { folder } : { ew: 'true' }), payload })}`);
    };
    return await use({ page, server, load });
  } finally {
    await Promise.allSettled([starting.then((server) => server.stop()), opening.then((page) => page.close())]);
  }
}
