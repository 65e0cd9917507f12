import type { SolveEvent } from '../../results/events';
import { LiveResult } from '../../results/live';

/** The events of a solve, for a panel that loads in mid-run. The progress of each run is added up to one event. */
export class EventLog {
  private loading?: SolveEvent;
  private readonly lasting: SolveEvent[] = [];
  private readonly live = new LiveResult();
  /** How far each run has come, by its index. */
  private readonly fractions = new Map<number, number>();
  private planned = 0;

  add(event: SolveEvent): void {
    if (event.kind === 'log') return;
    this.live.apply(event);
    this.loading = event.kind === 'loading' ? event : undefined;
    if (event.kind === 'started') this.planned = event.plans.length;
    if (event.kind === 'finished') this.fractions.set(event.run, 1);
    if (event.kind === 'progress') this.fractions.set(event.run, event.fraction);
    else if (event.kind !== 'loading') this.lasting.push(event);
  }

  events(): SolveEvent[] {
    const underWay = (this.live.snapshot()?.runs ?? []).flatMap(({ settings: { index: run }, trace, x }) => {
      const fraction = this.fractions.get(run);
      if (fraction === undefined || !this.live.running.has(run)) return [];
      return { kind: 'progress', run, trace, fraction, x: x.length > 0 ? x : undefined } as const;
    });
    return [...this.lasting, ...underWay, ...(this.loading ? [this.loading] : [])];
  }

  progress(): { finished: number; planned: number; fraction: number } {
    const { planned } = this;
    const done = [...this.fractions.values()].reduce((sum, fraction) => sum + fraction, 0);
    return { finished: planned - this.live.running.size, planned, fraction: planned > 0 ? done / planned : 0 };
  }
}
