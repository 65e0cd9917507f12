import { unlessInterrupted } from '../engine';
import type { Status } from '../result';

export interface Ending {
  status: Status;
  message?: string;
}

/** How long a cancelled run may still work on its report. */
const GRACE_SECONDS = 0.25;

const now = (): number => performance.now() / 1000;

/** The time that a run has worked, and whether it may go on. */
export class Clock {
  private origin: number;
  private stoppedAt: number | undefined;
  /** How far past the limit the work on the report may go. */
  private overtime = Infinity;

  constructor(
    private readonly cancelled: () => boolean,
    private readonly limit = Infinity,
    private readonly earlier = 0,
  ) {
    this.origin = now() - earlier;
  }

  seconds(): number {
    return now() - this.origin;
  }

  /** The share of the time limit that is used up. */
  fraction(): number {
    return (this.seconds() - this.earlier) / this.limit;
  }

  readonly interrupted = (): boolean => {
    if (this.stoppedAt === undefined) return this.cancelled() || this.fraction() >= 1;
    const seconds = this.seconds();
    if (seconds - this.earlier >= this.limit + this.overtime) return true;
    return this.cancelled() && seconds > this.stoppedAt + GRACE_SECONDS;
  };

  readonly inTime = <T>(overtime: number, work: () => T): T | undefined => {
    this.overtime = overtime;
    try {
      return this.interrupted() ? undefined : unlessInterrupted(work);
    } finally {
      this.overtime = Infinity;
    }
  };

  ending(seconds: number): Ending | undefined {
    if (this.cancelled()) return { status: 'cancelled' };
    return seconds - this.earlier >= this.limit ? { status: 'timeLimit' } : undefined;
  }

  /** Leaves the time of something that is not the run's own work out. */
  async without(work: () => Promise<void>): Promise<void> {
    const start = now();
    await work();
    this.origin += now() - start;
  }

  /** Returns the run's time. From here on the time limit interrupts only within `inTime`. */
  stop(): number {
    this.stoppedAt = this.seconds();
    return this.stoppedAt;
  }
}
