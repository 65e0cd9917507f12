// The results panel. The host holds the result; the page asks for it on every load.
import type { SolveEvent } from '../src/results/events';
import { LiveResult } from '../src/results/live';
import { onViewChange, post, storeView, view } from './host';
import { Page } from './page';
import type { ToPanel } from './protocol';
import type { Shown } from './shown';
import { watchTheme } from './theme';

/** The least time between two drawings of a solve that is under way, in milliseconds. */
const PAUSE = 120;

/** A solve that is under way. */
class Solve {
  private readonly live = new LiveResult();
  private readonly fractions = new Map<number, number>();
  private loading?: { file: string; fraction: number };
  hasPoints = false;

  constructor(private readonly title: string) {}

  apply(event: SolveEvent): void {
    this.live.apply(event);
    if (event.kind === 'loading') this.loading = event;
    if (event.kind !== 'progress' && event.kind !== 'finished') return;
    this.fractions.set(event.run, event.kind === 'progress' ? event.fraction : 1);
    this.hasPoints = true;
  }

  showOn(page: Page): void {
    const { title, loading } = this;
    const result = this.live.snapshot();
    if (!result) {
      const text = loading ? `Reading ${loading.file.split(/[\\/]/).at(-1)}…` : 'Starting…';
      return page.showMessage({ title, text, progress: loading?.fraction ?? 0 });
    }
    const done = [...this.fractions.values()].reduce((sum, fraction) => sum + fraction, 0);
    page.show({ title, result, running: this.live.running, progress: done / (result.runs.length || 1), canRun: false });
  }
}

const page = new Page(document.body);
let current: Solve | Shown | undefined;
let timer: number | undefined;
let nextDrawing = 0;

/** Drawing takes at most a quarter of the time, so a large solve leaves the page responsive. */
function draw(): void {
  clearTimeout(timer);
  timer = undefined;
  const start = performance.now();
  if (current instanceof Solve) current.showOn(page);
  else if (current) page.show(current);
  const end = performance.now();
  nextDrawing = end + Math.max(PAUSE, 3 * (end - start));
}

/** How a problem is viewed carries over to its next solve, but for the zoom. */
function adopt(id: string, title: string, continues: boolean): void {
  if (id === view.id) return;
  const others = title === view.title ? {} : { hidden: [], selected: undefined };
  storeView({ id, title, zooms: continues ? view.zooms : {}, ...others });
}

function receive(message: ToPanel): void {
  switch (message.kind) {
    case 'live': {
      adopt(message.id, message.title, false);
      const solve = new Solve(message.title);
      for (const event of message.events) solve.apply(event);
      current = solve;
      return draw();
    }
    case 'event': {
      if (!(current instanceof Solve)) return;
      const hadPoints = current.hasPoints;
      current.apply(message.event);
      if (current.hasPoints && !hadPoints) return draw();
      timer ??= setTimeout(draw, nextDrawing - performance.now());
      return;
    }
    case 'result':
      adopt(message.id, message.title, current instanceof Solve);
      current = { ...message, running: new Set() };
      return draw();
    case 'message':
      current = undefined;
      return page.showMessage(message);
  }
}

window.addEventListener('message', ({ data }: MessageEvent<ToPanel>) => receive(data));
onViewChange(draw);
watchTheme(draw);
post({ kind: 'ready' });
