// What a user does in the window. Each action names its effect, and is repeated until that is seen.
import type { Locator, Page } from 'playwright-core';
import { Panel } from './panel';
import type { Server } from './server';
import { repeatUntil, until } from './wait';
import type { Window } from './window';

/** Something that comes into view, or a question. */
type Effect = Locator | (() => unknown);

/** For one try of an action. */
const BRIEFLY = { timeout: 10_000 };

const seen = (effect: Effect) => (typeof effect === 'function' ? effect : () => effect.first().isVisible());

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
    await this.page
      .locator(file ? '.editor-instance .view-line' : '.statusbar-item')
      .first()
      .waitFor();
  }

  async reload(): Promise<void> {
    // A file that the address names would be opened in place of the editors that there were.
    const address = new URL(this.page.url());
    address.searchParams.delete('payload');
    await this.page.evaluate((url) => history.replaceState(null, '', url), address.href);
    let loaded = false;
    this.page.once('load', () => (loaded = true));
    await this.command('Developer: Reload Window', () => loaded);
  }

  lens(title: string | RegExp): Locator {
    return this.page.locator('.codelens-decoration a', { hasText: title });
  }

  tab(name: string): Locator {
    return this.page.locator('.tab').filter({ has: this.page.getByText(name, { exact: true }) });
  }

  toast(text: string | RegExp): Locator {
    return this.page.locator('.notification-toast', { hasText: text });
  }

  /** The pick list or input box whose placeholder has this text. */
  question(text: string): Locator {
    return this.quickInput.getByPlaceholder(text);
  }

  async click(target: Locator, effect: Effect): Promise<void> {
    await target.first().waitFor();
    await repeatUntil(`the effect of a click on ${target}`, () => target.first().click(BRIEFLY), seen(effect));
  }

  /** Chooses from the context menu, which ignores the mouse for a moment after it opens. */
  async rightClick(target: Locator, item: string, effect: Effect): Promise<void> {
    const act = async () => {
      await this.page.keyboard.press('Escape');
      await target.click({ ...BRIEFLY, button: 'right' });
      await this.page.getByRole('menuitem', { name: item }).hover(BRIEFLY);
      await this.page.locator('.monaco-menu .action-item.focused', { hasText: item }).waitFor(BRIEFLY);
      await this.page.keyboard.press('Enter');
    };
    await repeatUntil(`the effect of the menu item ${item}`, act, seen(effect));
  }

  async activate(tab: string): Promise<void> {
    const active = this.page.locator('.editor-group-container.active .tab.active');
    await this.click(this.tab(tab), this.tab(tab).and(active));
  }

  /** Clicks "Run solver" in the problem of this name. */
  async runSolver(name: string): Promise<void> {
    await this.click(this.lens('Run solver'), this.tab(name));
  }

  async pick(label: string, effect: Effect): Promise<void> {
    await this.click(this.row(label), effect);
  }

  async command(title: string, effect: Effect): Promise<void> {
    const act = async () => {
      await this.page.locator('.command-center-center').click(BRIEFLY);
      await this.input().fill(`>${title}`, BRIEFLY);
      await this.row(title).first().click(BRIEFLY);
    };
    await repeatUntil(`the effect of the command ${title}`, act, seen(effect));
  }

  /** Answers the file dialog, which rewrites its input while it lists a folder. The file must not exist yet. */
  async saveAs(file: string, effect: Effect): Promise<void> {
    const holds = async () => (await this.input().inputValue(BRIEFLY)) === file;
    const idle = async () => (await this.quickInput.locator('.monaco-progress-container.active').count()) === 0;
    const act = async () => {
      await until(
        'the dialog to settle',
        async () => (await this.input().inputValue(BRIEFLY)) && idle(),
        BRIEFLY.timeout,
      );
      await this.input().fill(file, BRIEFLY);
      let steady = 0;
      const settled = async () => (steady = (await holds()) && (await idle()) ? steady + 1 : 0) >= 5;
      await until('the dialog to hold the path', settled, BRIEFLY.timeout);
      await this.input().press('Enter', BRIEFLY);
    };
    await repeatUntil(`the dialog to take ${file}`, act, seen(effect));
  }

  private input(): Locator {
    return this.quickInput.locator('.quick-input-box input');
  }

  private row(label: string): Locator {
    return this.quickInput.locator('.monaco-list-row', { hasText: label });
  }
}
