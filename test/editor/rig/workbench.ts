// What a user does in the window. Each action waits until it can be done, is done once, and waits for its effect.
import type { Locator, Page } from 'playwright-core';
import { Panel } from './panel';
import type { Server } from './server';
import { until } from './wait';
import type { Window } from './window';

/** Something that comes into view, or a question. */
type Effect = Locator | (() => unknown);

/** Until VS Code has set these marks, it moves the focus about, and its menus lack what extensions add. */
const STARTED = ['code/LifecyclePhase/Restored', 'code/didLoadExtensions'];

async function see(effect: Effect, cause: string): Promise<void> {
  await (typeof effect === 'function' ? until(`the effect of ${cause}`, effect) : effect.first().waitFor());
}

export class Workbench {
  readonly page: Page;
  readonly server: Server;
  readonly quickInput: Locator;
  /** The one that is in view. */
  readonly panel: Panel;

  constructor(private readonly window: Window) {
    ({ page: this.page, server: this.server } = window);
    this.quickInput = this.page.locator('.quick-input-widget');
    this.panel = new Panel(
      this.page.locator('iframe.webview.ready:visible').last().contentFrame().frameLocator('#active-frame'),
    );
  }

  async open(folder?: string, file?: string): Promise<void> {
    await this.window.load(folder, file ? { openFile: file } : {});
    await this.started();
    if (file) await this.page.locator('.editor-instance .view-line').first().waitFor();
  }

  async reload(): Promise<void> {
    // A file that the address names would be opened in place of the editors that there were.
    const address = new URL(this.page.url());
    address.searchParams.delete('payload');
    await this.page.evaluate((url) => history.replaceState(null, '', url), address.href);
    let loaded = false;
    this.page.once('load', () => (loaded = true));
    await this.command('Developer: Reload Window', () => loaded);
    await this.started();
  }

  /** Leaves the page, as closing its tab does. */
  async close(): Promise<void> {
    await this.page.goto('about:blank');
    await until('the extension host to end', () => this.server.processes('--type=extensionHost').length === 0);
  }

  lens(title: string | RegExp): Locator {
    return this.page.locator('.codelens-decoration a', { hasText: title });
  }

  tab(name: string): Locator {
    return this.page.locator('.tab').filter({ has: this.page.getByText(name, { exact: true }) });
  }

  /** A row of the Explorer. */
  file(name: string): Locator {
    return this.page.getByRole('treeitem').filter({ has: this.page.getByText(name, { exact: true }) });
  }

  /** The pick list or input box whose placeholder has this text. */
  question(text: string): Locator {
    return this.quickInput.getByPlaceholder(text);
  }

  async click(target: Locator, effect: Effect): Promise<void> {
    await target.first().click();
    await see(effect, `a click on ${target}`);
  }

  /** Chooses from the context menu by Enter, since it ignores clicks for a moment after it opens. */
  async rightClick(target: Locator, item: string, effect: Effect): Promise<void> {
    await target.click({ button: 'right' });
    await this.page.getByRole('menuitem', { name: item }).hover();
    await this.page.locator('.monaco-menu .action-item.focused', { hasText: item }).waitFor();
    await this.page.keyboard.press('Enter');
    await see(effect, `the menu item ${item}`);
  }

  /** By a click inside it. One on its tab hands it the focus some time later, which would close a pick list. */
  async activatePanel(name: string): Promise<void> {
    const active = this.page.locator('.editor-group-container.active .tab.active');
    await this.click(this.panel.part('title'), this.tab(name).and(active));
  }

  /** Clicks "Run solver" in the problem of this name. */
  async runSolver(name: string): Promise<void> {
    await this.click(this.lens('Run solver'), this.tab(name));
  }

  async pick(label: string, effect: Effect): Promise<void> {
    await this.click(this.quickInput.locator('.monaco-list-row', { hasText: label }), effect);
  }

  async command(title: string, effect: Effect): Promise<void> {
    await this.page.locator('.command-center-center').click();
    await this.input().fill(`>${title}`);
    await this.pick(title, effect);
  }

  /** Accepts the save dialog, which must suggest this file. */
  async saveAs(file: string, effect: Effect): Promise<void> {
    await until(`the dialog to suggest ${file}`, async () => (await this.input().inputValue()) === file);
    await this.input().press('Enter');
    await see(effect, `saving ${file}`);
  }

  /** What Ctrl+Space offers in the active editor, as far as it is in view. */
  async suggestions(): Promise<string> {
    const widget = this.page.locator('.suggest-widget.visible');
    await this.page.keyboard.press('Control+Space');
    const offered = await until('the suggestions', async () => {
      const text = await widget.innerText();
      return !text.includes('Loading') && text;
    });
    await this.page.keyboard.press('Escape');
    return offered;
  }

  private async started(): Promise<void> {
    const marked = (marks: string[]) => marks.every((mark) => performance.getEntriesByName(mark).length > 0);
    await this.page.waitForFunction(marked, STARTED);
  }

  private input(): Locator {
    return this.quickInput.locator('.quick-input-box input');
  }
}
