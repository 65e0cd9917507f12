// The solves that are under way: at most one for each problem file.
import { basename } from 'node:path';
import * as vscode from 'vscode';
import type { ProblemSource } from '../../problem/loaded';
import { plural } from '../../results/analysis/format';
import type { SolveEvent } from '../../results/events';
import type { SolverClient } from '../../runner/client';
import type { Outcome, SolveRequest } from '../../runner/protocol';
import { sourceOf } from '../documents';
import type { History } from '../history/history';
import { isSameProblem } from '../history/staleness';
import { describeRun, messageOf, titleOf } from '../messages';
import { faultOf, showProgress, type Report } from '../progress';
import { setting } from '../settings';
import { EventLog } from './event-log';

export type SolveOptions = Pick<SolveRequest, 'select' | 'resume' | 'start'>;

export interface Ending {
  outcome: Outcome;
  /** Why the history does not have the result. */
  unsaved?: string;
}

export interface Solve {
  /** The id that its result will have in the history. */
  id: string;
  file: string;
  select?: SolveOptions['select'];
  log: EventLog;
  onEvent: vscode.Event<SolveEvent>;
  /** Comes as soon as the solver has answered. */
  outcome: Promise<Outcome>;
  /** Comes when the result has been saved too. Neither promise rejects. */
  ending: Promise<Ending>;
  stop(): void;
}

export class Solves {
  private readonly latest = new Map<string, Solve>();
  /** Those that a later solve of their file has stopped too, until they are saved. */
  private readonly unsaved = new Set<Solve>();
  private readonly changed = new vscode.EventEmitter<string>();
  /** A solve of this problem file has begun or ended. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly client: SolverClient,
    private readonly history: History,
    private readonly output: vscode.OutputChannel,
  ) {}

  of(file: string): Solve | undefined {
    return this.latest.get(file);
  }

  /** An earlier solve of the same file is stopped, and keeps what it has. */
  start(document: vscode.TextDocument, options: SolveOptions): Solve {
    const file = document.fileName;
    this.of(file)?.stop();
    const id = this.history.newId();
    const log = new EventLog();
    const events = new vscode.EventEmitter<SolveEvent>();
    const controller = new AbortController();
    const stop = (): void => controller.abort();
    const onEvent = (event: SolveEvent): void => {
      log.add(event);
      this.print(event);
      events.fire(event);
    };

    this.output.appendLine(`Solving ${file}`);
    const { isTrusted: trusted } = vscode.workspace;
    const threads = setting('threads') || undefined;
    const request: SolveRequest = { kind: 'solve', source: sourceFor(document, options), trusted, threads, ...options };
    const outcome = this.client.request(request, { onEvent, signal: controller.signal });
    const ending = outcome
      .then((answer) => this.keep(id, file, answer))
      .finally(() => {
        this.unsaved.delete(solve);
        if (this.of(file) === solve) this.set(file, undefined);
      });
    const report = showProgress(`Solving ${titleOf(file)}`, outcome, stop);
    events.event((event) => reportProgress(report, event, log));

    const solve: Solve = { id, file, select: options.select, log, onEvent: events.event, outcome, ending, stop };
    this.unsaved.add(solve);
    this.set(file, solve);
    return solve;
  }

  /** Stops the solve of one file, or all of them. */
  async stop(file?: string): Promise<void> {
    const solves = [...this.unsaved].filter((solve) => file === undefined || solve.file === file);
    solves.forEach((solve) => solve.stop());
    await Promise.all(solves.map(({ ending }) => ending));
  }

  private set(file: string, solve: Solve | undefined): void {
    if (solve) this.latest.set(file, solve);
    else this.latest.delete(file);
    void vscode.commands.executeCommand('setContext', 'subgrad.running', this.latest.size > 0);
    this.changed.fire(file);
  }

  private async keep(id: string, file: string, outcome: Outcome): Promise<Ending> {
    const fault = outcome.kind === 'solved' ? outcome.fault : faultOf(outcome);
    if (fault) this.output.appendLine(fault);
    if (outcome.kind !== 'solved') return { outcome };
    try {
      await this.history.save(id, file, outcome.result, outcome.fault);
      return { outcome };
    } catch (error) {
      return { outcome, unsaved: messageOf(error) };
    }
  }

  private print(event: SolveEvent): void {
    if (event.kind === 'log') this.output.appendLine(event.text.replace(/\r?\n$/, ''));
    if (event.kind === 'started') event.problem.warnings.forEach((text) => this.output.appendLine(`Warning: ${text}`));
    if (event.kind === 'warnings')
      event.warnings.forEach(({ message }) => this.output.appendLine(`Warning: ${message}`));
    if (event.kind === 'finished') {
      const { result } = event;
      this.output.appendLine(`${result.name}: ${describeRun(result)}. ${result.message ?? ''}`.trimEnd());
    }
  }
}

/** Continued runs keep the text that planned them, so that no outcome is put down to a run that was edited since. */
function sourceFor(document: vscode.TextDocument, { resume }: SolveOptions): ProblemSource {
  const text = resume?.result.provenance.text;
  return text && isSameProblem(text, document.getText()) ? { ...sourceOf(document), text } : sourceOf(document);
}

function reportProgress(report: Report, event: SolveEvent, log: EventLog): void {
  if (event.kind === 'loading') return report(`reading ${basename(event.file)}, ${Math.round(100 * event.fraction)}%`);
  const { finished, planned, fraction } = log.progress();
  if (planned > 0) report(`${finished} of ${plural(planned, 'run')} done`, fraction);
}
