// The built panel in plain Chromium, under the editor's content policy, with a stand-in for the editor.
import { resolve } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import type { Result } from '../../src/core/result';
import type { FromPanel, ToPanel } from '../../webview/protocol';
import { THEME_STYLE, type ThemeName } from './themes';

/** Never contacted: every request is answered from memory or from the checkout. */
const ORIGIN = 'http://localhost';
const NONCE = 'abcdef';
const POLICY = `default-src 'none'; script-src 'nonce-${NONCE}'; style-src ${ORIGIN} 'nonce-${NONCE}'`;

const html = (theme: ThemeName) => `<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${POLICY}"><meta property="csp-nonce" content="${NONCE}">
  <style nonce="${NONCE}">${THEME_STYLE}</style><link rel="stylesheet" href="/media/panel.css"></head>
  <body class="vscode-${theme}" data-vscode-theme-kind="vscode-${theme}">
  <script nonce="${NONCE}" src="/dist/webview.js"></script></body></html>`;

const EDITOR_API = `window.posted = []; window.acquireVsCodeApi = () => ({
  postMessage: (message) => posted.push(message),
  getState: () => JSON.parse(sessionStorage.state ?? 'null') ?? undefined,
  setState: (state) => (sessionStorage.state = JSON.stringify(state)),
})`;

export class Panel {
  /** Exceptions, and errors and warnings in the console, where breaches of the policy are reported too. */
  readonly faults: string[] = [];

  private constructor(readonly page: Page) {}

  static async open(browser: Browser, theme: ThemeName = 'dark', width = 1000): Promise<Panel> {
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    const panel = new Panel(page);
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => panel.faults.push(error.stack ?? error.message));
    page.on('console', (line) => /error|warning/.test(line.type()) && panel.faults.push(line.text()));
    await page.route('**/*', (route) => {
      const { pathname } = new URL(route.request().url());
      if (!/^\/(dist|media)\//.test(pathname)) return route.fulfill({ contentType: 'text/html', body: html(theme) });
      return route.fulfill({ path: resolve(__dirname, '../..', pathname.slice(1)) });
    });
    await page.addInitScript(EDITOR_API);
    await page.goto(ORIGIN);
    return panel;
  }

  /** As the editor does when a hidden panel is shown again. With `forget`, as for a new panel. */
  async reload(forget = false) {
    if (forget) await this.page.evaluate('sessionStorage.clear()');
    await this.page.reload();
  }

  async send(...messages: ToPanel[]) {
    await this.page.evaluate((text) => {
      for (const data of JSON.parse(text)) window.dispatchEvent(new MessageEvent('message', { data }));
    }, JSON.stringify(messages));
    await this.settled();
  }

  show(result: Result, more: Partial<Extract<ToPanel, { kind: 'result' }>> = {}) {
    return this.send({ kind: 'result', id: 'one', title: 'plant', result, canRun: true, ...more });
  }

  settled() {
    return this.page.locator('body:not([aria-busy])').waitFor({ state: 'attached' });
  }

  posted() {
    return this.page.evaluate<FromPanel[]>('posted');
  }

  async click(selector: string) {
    await this.page.click(selector);
    await this.settled();
  }

  async choose(control: string, value: string) {
    await this.page.click(`[data-control=${control}]`);
    await this.click(`[data-control=${control}] [value="${value}"]`);
  }

  text(role: string) {
    return this.page.locator(`[data-role=${role}]`).first().textContent();
  }

  texts(selector: string) {
    return this.page.locator(selector).allTextContents();
  }

  /** What each chart of a figure drew, and how many of its pixels have a colour, as only the runs do. */
  charts(figure = 'convergence') {
    return this.page.locator(`[data-figure=${figure}] canvas`).evaluateAll((canvases: HTMLCanvasElement[]) =>
      canvases.map((canvas) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!;
        copy.drawImage(canvas, 0, 0);
        const { data } = copy.getImageData(0, 0, canvas.width, canvas.height);
        let coloured = 0;
        for (let at = 0; at < data.length; at += 4)
          if (data[at + 3] > 99 && Math.abs(data[at] - data[at + 2]) > 40) coloured++;
        const { chart, points, x, y } = canvas.dataset;
        return { chart, points: Number(points), x, y, coloured };
      }),
    );
  }
}
