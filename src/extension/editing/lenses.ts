import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import * as vscode from 'vscode';
import { editorOf, openProblems, rangeOf } from '../documents';
import type { Changes } from '../history/changes';
import type { History } from '../history/history';
import { matchRuns } from '../history/staleness';
import type { Entry } from '../history/store';
import { describeRuns, withoutIcons } from '../messages';
import type { Solves } from '../solving/solves';

const TOP = new vscode.Range(0, 0, 0, 0);
const REMINDER_MILLISECONDS = 1500;
const REMINDERS = 4;

/** The editor trims the text after an icon; a character of no width protects the space. */
const withIcon = (icon: string, text: string): string => `$(${icon})\u200b ${text}`;

const lens = (range: vscode.Range, title: string, command: string, ...args: unknown[]): vscode.CodeLens =>
  new vscode.CodeLens(range, { title, command: `subgrad.${command}`, arguments: args });

export class Lenses implements vscode.CodeLensProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable[];
  /** The files in view whose lenses the editor has not asked for since they changed. */
  private outdated = new Set<string>();
  private reminder?: NodeJS.Timeout;
  readonly onDidChangeCodeLenses = this.changed.event;

  constructor(
    private readonly solves: Solves,
    private readonly history: History,
    private readonly changes: Changes,
  ) {
    this.subscriptions = [solves, history, changes].map((part) => part.onDidChange(() => this.refresh()));
  }

  async provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    const { uri, fileName } = document;
    this.outdated.delete(fileName);
    const entries = await this.history.of(fileName);
    const changes = await Promise.all(entries.map(({ provenance }) => this.changes.since(provenance)));
    const current = entries.filter((_, at) => !changes[at]);
    const runs = this.runLenses(document, current);
    if (this.solves.of(fileName)) {
      return [
        lens(TOP, withIcon('debug-stop', 'Stop'), 'stop', uri),
        lens(TOP, 'Running…', 'showResult', uri),
        ...runs,
      ];
    }
    return [
      lens(TOP, withIcon('play', 'Run solver'), 'run', uri),
      lens(TOP, 'Compare classic vs incremental', 'compareMethods', uri),
      ...entries.slice(0, 1).map((last) => this.outcomeLens(TOP, last, last.runs, changes[0]?.label)),
      ...runs,
    ];
  }

  dispose(): void {
    clearTimeout(this.reminder);
    vscode.Disposable.from(...this.subscriptions).dispose();
  }

  private refresh(): void {
    this.outdated = new Set(openProblems().flatMap(({ fileName }) => (editorOf(fileName) ? [fileName] : [])));
    this.remind(REMINDERS);
  }

  /** An editor that loses the focus forgets that it meant to refresh, and would say "Running…" for ever. */
  private remind(times: number): void {
    clearTimeout(this.reminder);
    this.changed.fire();
    if (times === 0) return;
    this.reminder = setTimeout(() => this.outdated.size > 0 && this.remind(times - 1), REMINDER_MILLISECONDS);
  }

  /** Each run shows the last outcome of just those settings, wherever in the list they stood. */
  private runLenses(document: vscode.TextDocument, entries: Entry[]): vscode.CodeLens[] {
    const text = document.getText();
    const root = parseTree(text, [], { allowTrailingComma: true });
    const list = root && findNodeAtLocation(root, ['runs']);
    if (list?.type !== 'array') return [];
    const earlier = entries.map((entry) => ({ entry, places: matchRuns(entry.provenance.text ?? '', text) }));
    return (list.children ?? []).flatMap(({ offset }, index) => {
      const range = rangeOf(document, { offset, length: 0 });
      const outcomes = earlier
        .map(({ entry, places }) => ({ entry, runs: entry.runs.filter((run) => run.entry === places[index]) }))
        .filter(({ runs }) => runs.length > 0);
      return [
        lens(range, withIcon('play', 'Run'), 'run', document.uri, index),
        ...outcomes.slice(0, 1).map(({ entry, runs }) => this.outcomeLens(range, entry, runs)),
      ];
    });
  }

  private outcomeLens(range: vscode.Range, entry: Entry, runs: Entry['runs'], change?: string): vscode.CodeLens {
    const outcome = withoutIcons(describeRuns(runs, entry.sense));
    const title = change ? withIcon('warning', `${change} · ${outcome}`) : outcome;
    return lens(range, title, 'showResult', vscode.Uri.file(this.history.fileOf(entry.id)));
  }
}
