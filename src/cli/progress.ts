import path from 'node:path';
import { formatNumber } from '../results/analysis/format';
import type { SolveEvent } from '../results/events';

const BAR_WIDTH = 20;
const REDRAW_MS = 80;
const ERASE_LINE = '\r\x1b[K';

interface Terminal {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** One line that is redrawn in place. Anywhere but on a terminal it shows nothing. */
export class ProgressBar {
  private readonly names = new Map<number, string>();
  private readonly fractions = new Map<number, number>();
  private shown = false;
  /** Printed text has left the cursor in the middle of a line, which a redraw would erase. */
  private midLine = false;
  private due = 0;

  constructor(private readonly terminal: Terminal) {}

  follow(event: SolveEvent): void {
    if (event.kind === 'loading') this.draw(() => event.fraction, `reading ${path.basename(event.file)}`);
    if (event.kind === 'tabulating') this.draw(() => event.fraction, `Table ${event.table}`);
    if (event.kind === 'started') for (const { index, name } of event.plans) this.names.set(index, name);
    if (event.kind === 'finished') this.fractions.set(event.run, 1);
    if (event.kind !== 'progress') return;
    this.fractions.set(event.run, event.fraction);
    const [cycle, best] = [event.trace.cycle.at(-1), event.trace.best.at(-1)];
    if (typeof best !== 'number') return;
    const done = (): number => [...this.fractions.values()].reduce((sum, part) => sum + part, 0) / this.names.size;
    this.draw(done, `${this.names.get(event.run)}: cycle ${cycle}, best ${formatNumber(best)}`);
  }

  /** Writes above the bar. */
  print(text: string): void {
    this.clear();
    this.terminal.write(text);
    this.midLine = !text.endsWith('\n');
  }

  clear(): void {
    if (this.shown) this.terminal.write(ERASE_LINE);
    this.shown = false;
  }

  private draw(fraction: () => number, label: string): void {
    if (!this.terminal.isTTY || this.midLine || performance.now() < this.due) return;
    this.due = performance.now() + REDRAW_MS;
    const done = Math.min(1, fraction());
    const bar = '█'.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    const line = `${bar} ${String(Math.floor(100 * done)).padStart(3)}%  ${label}`;
    this.terminal.write(ERASE_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
    this.shown = true;
  }
}
