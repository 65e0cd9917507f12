// The host's side of one webview. It holds what is shown, so the webview may be thrown away whenever it is hidden.
import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import type { FromPanel, ToPanel } from '../../../webview/protocol';
import type { Result } from '../../core/result';
import type { Changes } from '../history/changes';
import { messageOf, titleOf, withoutLinks } from '../messages';
import { faultOf } from '../progress';
import type { Solve } from '../solving/solves';
import { exportAs } from './export';
import { loadPage } from './html';

export type Content =
  | { kind: 'solve'; solve: Solve }
  /** `file` is the problem's. A comparison has none. */
  | { kind: 'result'; id: string; title: string; result: Result; file?: string; fault?: string }
  | { kind: 'message'; title: string; text: string; file?: string };

export class Page {
  private content?: Content;
  private following?: vscode.Disposable;
  private loaded = false;
  private notice?: string;
  /** The runs that the last solve was asked for, which "Run again" repeats. */
  private select: Solve['select'];

  constructor(
    readonly panel: vscode.WebviewPanel,
    extension: vscode.Uri,
    private readonly changes: Changes,
  ) {
    let visible = panel.visible;
    const subscriptions = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromPanel) =>
        this.receive(message).catch((error) => void vscode.window.showErrorMessage(withoutLinks(messageOf(error)))),
      ),
      // A webview that was hidden only for a moment does not load anew, and yet it has missed messages.
      panel.onDidChangeViewState(() => {
        if (panel.visible && !visible) void this.send();
        visible = panel.visible;
      }),
      changes.onDidChange(() => this.send({ onlyNewNotice: true })),
    );
    panel.onDidDispose(() => {
      this.loaded = false;
      this.following?.dispose();
      subscriptions.dispose();
    });
    loadPage(panel.webview, extension);
  }

  get problemFile(): string | undefined {
    return this.content?.kind === 'solve' ? this.content.solve.file : this.content?.file;
  }

  get result(): Result | undefined {
    return this.content?.kind === 'result' ? this.content.result : undefined;
  }

  show(content: Content, ofSameSolve = false): void {
    this.following?.dispose();
    if (content.kind === 'solve') this.select = content.solve.select;
    else if (!ofSameSolve) this.select = undefined;
    this.content = content;
    if (content.kind === 'solve') this.follow(content);
    void this.send();
  }

  private follow(content: Extract<Content, { kind: 'solve' }>): void {
    const { id, file, onEvent, outcome } = content.solve;
    const title = titleOf(file);
    this.following = onEvent((event) => event.kind !== 'log' && this.post({ kind: 'event', event }));
    void outcome.then((ended) => {
      if (this.content !== content) return;
      if (ended.kind === 'solved')
        this.show({ kind: 'result', id, title, file, result: ended.result, fault: ended.fault }, true);
      else
        this.show(
          { kind: 'message', title, file, text: faultOf(ended) ?? 'Stopped before the first run began.' },
          true,
        );
    });
  }

  private post(message: ToPanel): void {
    if (this.loaded && this.panel.visible) void this.panel.webview.postMessage(message);
  }

  private async send({ onlyNewNotice = false } = {}): Promise<void> {
    const { content } = this;
    if (content?.kind === 'result') {
      const { id, title, result, file, fault } = content;
      const change = file === undefined ? undefined : await this.changes.since(result.provenance);
      const notice = [fault, change?.sentence].filter(Boolean).join(' ') || undefined;
      if (content !== this.content || (onlyNewNotice && notice === this.notice)) return;
      this.notice = notice;
      this.post({ kind: 'result', id, title, result, notice, canRun: file !== undefined && existsSync(file) });
    } else if (content?.kind === 'solve' && !onlyNewNotice) {
      const { id, file, log } = content.solve;
      this.post({ kind: 'live', id, title: titleOf(file), events: log.events() });
    } else if (content?.kind === 'message' && !onlyNewNotice) {
      this.post({ kind: 'message', title: content.title, text: content.text });
    }
  }

  private async receive(message: FromPanel): Promise<unknown> {
    const { content, problemFile } = this;
    const onProblem = (command: string, entry?: number): unknown =>
      problemFile && vscode.commands.executeCommand(command, vscode.Uri.file(problemFile), entry);
    switch (message.kind) {
      case 'ready':
        this.loaded = true;
        return this.send();
      case 'stop':
        return content?.kind === 'solve' && content.solve.stop();
      case 'runAgain':
        return onProblem(this.select?.methods ? 'subgrad.compareMethods' : 'subgrad.run', this.select?.entry);
      case 'continue':
        return this.result && vscode.commands.executeCommand('subgrad.continue', this);
      case 'openProblem':
        return onProblem('subgrad.openProblem');
      case 'export':
        return exportAs(message, {
          title: titleOf(problemFile ?? 'comparison'),
          file: problemFile,
          result: this.result,
        });
    }
  }
}
