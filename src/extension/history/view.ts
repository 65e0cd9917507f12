// The history as a tree: problems, and their results below them. Each node is the URI of its file, which is what
// the commands take.
import { basename, dirname } from 'node:path';
import * as vscode from 'vscode';
import { findProblem, isResultFile } from '../documents';
import { bestFirst, describeRun, describeRuns, titleOf } from '../messages';
import type { Changes } from './changes';
import { whenOf, type History } from './history';
import type { Entry } from './store';

const RUNS_IN_TOOLTIP = 12;

export class HistoryView implements vscode.TreeDataProvider<vscode.Uri>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly subscriptions: vscode.Disposable;
  private readonly entries = new WeakMap<vscode.Uri, Entry>();
  readonly onDidChangeTreeData = this.changed.event;

  constructor(
    private readonly history: History,
    private readonly changes: Changes,
  ) {
    const refresh = (): void => this.changed.fire();
    this.subscriptions = vscode.Disposable.from(
      vscode.window.createTreeView('subgrad.history', { treeDataProvider: this, canSelectMany: true }),
      history.onDidChange(refresh),
      changes.onDidChange(refresh),
      // Another window may have solved something.
      vscode.window.onDidChangeWindowState(({ focused }) => focused && refresh()),
    );
  }

  async getChildren(problem?: vscode.Uri): Promise<vscode.Uri[]> {
    if (!problem) return [...new Set((await this.history.list()).map(({ file }) => file))].map(vscode.Uri.file);
    return (await this.history.of(problem.fsPath)).map((entry) => {
      const node = vscode.Uri.file(this.history.fileOf(entry.id));
      this.entries.set(node, entry);
      return node;
    });
  }

  getTreeItem(node: vscode.Uri): vscode.TreeItem | Promise<vscode.TreeItem> {
    return isResultFile(node) ? this.resultItem(node, this.entries.get(node)!) : problemItem(node);
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async resultItem(node: vscode.Uri, { id, provenance, runs, sense, fault }: Entry): Promise<vscode.TreeItem> {
    const change = await this.changes.since(provenance);
    const sorted = bestFirst(runs, sense);
    const lines = sorted.slice(0, RUNS_IN_TOOLTIP).map((run) => `${run.name}: ${describeRun(run)}`);
    if (runs.length > lines.length) lines.push(`and ${runs.length - lines.length} more`);
    const [icon, colour] =
      change || fault
        ? ['warning', 'list.warningForeground']
        : sorted[0]?.status === 'optimal'
          ? ['pass', 'testing.iconPassed']
          : ['graph-line', 'icon.foreground'];
    const description = [change?.label, describeRuns(runs, sense)].filter(Boolean).join(' · ');
    return {
      id,
      label: whenOf(provenance),
      description,
      tooltip: [change?.sentence, fault, ...lines].filter(Boolean).join('\n'),
      accessibilityInformation: { label: `${whenOf(provenance)}, ${description}` },
      iconPath: new vscode.ThemeIcon(icon, new vscode.ThemeColor(colour)),
      contextValue: 'result',
      command: { title: 'Show Result', command: 'subgrad.showResult', arguments: [node] },
    };
  }
}

function problemItem(node: vscode.Uri): vscode.TreeItem {
  const { Expanded, Collapsed } = vscode.TreeItemCollapsibleState;
  const atHand = vscode.workspace.getWorkspaceFolder(node) ?? findProblem(node.fsPath);
  return {
    id: node.fsPath,
    label: titleOf(node.fsPath),
    description: basename(dirname(node.fsPath)),
    tooltip: node.fsPath,
    collapsibleState: atHand ? Expanded : Collapsed,
    contextValue: 'problem',
  };
}
