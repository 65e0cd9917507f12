// The results panel, as the tests see it.
import type { FrameLocator, Locator } from 'playwright-core';

export class Panel {
  constructor(readonly frame: FrameLocator) {}

  inState(state: 'running' | 'done' | 'message'): Locator {
    return this.frame.locator(`body[data-state="${state}"]`);
  }

  part(role: 'title' | 'verdict' | 'notice' | 'message', text: string | RegExp = ''): Locator {
    return this.frame.locator(`[data-role="${role}"]`, { hasText: text });
  }

  button(action: string): Locator {
    return this.frame.locator(`[data-action="${action}"]`);
  }

  /** Rows of the table of runs. */
  runs(method: string, status?: string): Locator {
    return this.frame.locator(`tr[data-method="${method}"]${status ? `[data-status="${status}"]` : ''}`);
  }

  async numberOf(method: string, column: 'objective' | 'cycles'): Promise<number> {
    const cell = this.runs(method).locator(`[data-column="${column}"] > :first-child`);
    return Number((await cell.innerText()).replaceAll(',', ''));
  }

  /** How many points each convergence chart has drawn, by its title. */
  async charts(): Promise<Record<string, number>> {
    const canvases = this.frame.locator('[data-figure="convergence"] canvas');
    return Object.fromEntries(
      await canvases.evaluateAll((all) => all.map(({ dataset }) => [dataset.chart, Number(dataset.points)])),
    );
  }
}
