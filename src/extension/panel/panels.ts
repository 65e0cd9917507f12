// The open panels: one for each problem, and one for comparisons.
import * as vscode from 'vscode';
import type { Provenance } from '../../core/result';
import { compareResults } from '../../results/combine';
import { readResult } from '../../results/file';
import { editorOf } from '../documents';
import type { Changes } from '../history/changes';
import { whenOf, type History } from '../history/history';
import type { Entry } from '../history/store';
import { messageOf, titleOf } from '../messages';
import type { Solve } from '../solving/solves';
import { Page, type Content } from './page';

const COMPARISON = 'Comparison';
/** After a reload, the old extension host may still be saving the run that it had to stop. */
const SAVING_MILLISECONDS = 6000;

export class Panels implements vscode.WebviewPanelSerializer {
  static readonly viewType = 'subgrad.panel';
  /** Those of result files too. */
  private readonly pages = new Set<Page>();
  /** By problem file, or COMPARISON. */
  private readonly own = new Map<string, Page>();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly history: History,
    private readonly changes: Changes,
  ) {}

  active(): Page | undefined {
    return [...this.pages].find(({ panel }) => panel.active);
  }

  follow(solve: Solve): void {
    this.reveal(solve.file).show({ kind: 'solve', solve });
  }

  async show(entry: Entry): Promise<void> {
    const content = await this.contentOf(entry);
    this.reveal(entry.file).show(content);
  }

  async compare(files: string[]): Promise<void> {
    const content = await this.comparisonOf(files);
    this.reveal(COMPARISON).show(content);
  }

  /** Makes a page of a webview that VS Code has opened. */
  host(panel: vscode.WebviewPanel): Page {
    const page = new Page(panel, this.extension, this.changes);
    this.pages.add(page);
    panel.onDidDispose(() => this.pages.delete(page));
    return page;
  }

  async deserializeWebviewPanel(panel: vscode.WebviewPanel, state: { id?: unknown } | undefined): Promise<void> {
    const page = this.host(panel);
    const { title } = panel;
    const content = await this.restore(String(state?.id ?? '')).catch((error): Content => {
      return { kind: 'message', title, text: messageOf(error) };
    });
    if (!this.pages.has(page)) return;
    const key = content.kind === 'result' ? (content.file ?? COMPARISON) : undefined;
    // VS Code restores a hidden panel only when it is shown, and by then a new solve may have opened another.
    if (key && !this.own.has(key)) this.claim(key, page);
    page.show(content);
  }

  private async restore(id: string): Promise<Content> {
    if (id.startsWith('[')) return this.comparisonOf(JSON.parse(id) as string[]);
    const deadline = Date.now() + (id ? SAVING_MILLISECONDS : 0);
    for (;;) {
      const entry = (await this.history.list()).find((each) => each.id === id);
      if (entry) return this.contentOf(entry);
      if (Date.now() >= deadline) throw new Error('This result is not in the history. Run the solver again.');
      await new Promise((resume) => setTimeout(resume, 250));
    }
  }

  private async contentOf({ id, file, fault }: Entry): Promise<Content> {
    return { kind: 'result', id, title: titleOf(file), file, fault, result: await readResult(this.history.fileOf(id)) };
  }

  private async comparisonOf(files: string[]): Promise<Content> {
    const results = await Promise.all(files.map(async (file) => ({ file, result: await readResult(file) })));
    results.sort((a, b) => a.result.provenance.created.localeCompare(b.result.provenance.created));
    const differ = (trait: (origin: Provenance) => unknown): boolean =>
      new Set(results.map(({ result }) => trait(result.provenance))).size > 1;
    const [withProblem, withDay] = [
      differ(({ file }) => file),
      differ(({ created }) => new Date(created).toDateString()),
    ];
    const labelled = results.map(({ file, result }) => {
      if (!file.startsWith(this.history.folder)) return { result, label: titleOf(file) };
      const problem = withProblem ? titleOf(result.provenance.file ?? '') : '';
      return { result, label: `${problem} ${whenOf(result.provenance, withDay)}`.trim() };
    });
    return { kind: 'result', id: JSON.stringify(files), title: COMPARISON, result: compareResults(labelled) };
  }

  /** Brings the panel into view without covering its problem file or taking the focus. */
  private reveal(key: string): Page {
    const problemColumn = editorOf(key)?.viewColumn;
    const known = this.own.get(key);
    const columns = [known, ...this.own.values()].map((page) => page?.panel.viewColumn);
    const viewColumn =
      columns.find((column) => column !== undefined && column !== problemColumn) ??
      (problemColumn ? problemColumn + 1 : vscode.ViewColumn.Beside);
    known?.panel.reveal(viewColumn, true);
    if (known) return known;
    const place = { viewColumn, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel(Panels.viewType, titleOf(key), place);
    return this.claim(key, this.host(panel));
  }

  private claim(key: string, page: Page): Page {
    this.own.set(key, page);
    page.panel.iconPath = vscode.Uri.joinPath(this.extension, 'media', 'icon.png');
    page.panel.onDidDispose(() => this.own.delete(key));
    return page;
  }
}
