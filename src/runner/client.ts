import type { Outcome, Request } from './protocol';
import { SolverProcess, type RequestOptions } from './process';

/** Gives each request a process of its own, so that one can be killed, or crash, without harm to the others. */
export class SolverClient {
  private readonly busy = new Set<SolverProcess>();
  private spare?: SolverProcess;
  private keepWarm = false;
  private disposed = false;

  constructor(private readonly childScript: string) {}

  /** From now on a process is kept ready, so that a request does not wait for one to start. */
  warm(): void {
    this.keepWarm = true;
    if (!this.disposed && !this.spare?.alive) this.spare = this.start();
  }

  /** Never rejects. Aborting the signal stops the work within a second; a solve keeps what it has. */
  async request(request: Request, options: RequestOptions = {}): Promise<Outcome> {
    if (this.disposed || options.signal?.aborted) return { kind: 'cancelled' };
    const solver = this.takeSpare() ?? this.start();
    if (!solver) return { kind: 'failed', message: 'The solver process could not be started. Memory may be short.' };
    this.busy.add(solver);
    // A check is usually over, and its process free again, before a new one could start.
    const replace = setTimeout(() => this.keepWarm && this.warm(), 1000);
    const outcome = await solver.request(request, options);
    clearTimeout(replace);
    this.busy.delete(solver);
    if (this.keepWarm && solver.alive && !this.spare?.alive) this.spare = solver;
    else solver.kill();
    if (this.keepWarm) this.warm();
    return outcome;
  }

  /** Ends every process. Requests under way are answered with what they have. */
  dispose(): void {
    this.disposed = true;
    for (const solver of [...this.busy, this.spare]) solver?.kill();
  }

  /** Most failures to start are reported later, as events, but a lack of memory is thrown. */
  private start(): SolverProcess | undefined {
    try {
      return new SolverProcess(this.childScript);
    } catch {
      return undefined;
    }
  }

  private takeSpare(): SolverProcess | undefined {
    const { spare } = this;
    this.spare = undefined;
    return spare?.alive ? spare : undefined;
  }
}
