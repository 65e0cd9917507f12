// Follows the problem files and the data files that something on screen depends on.
import { unwatchFile, watchFile, type Stats } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import * as vscode from 'vscode';
import type { Provenance } from '../../core/result';
import { decodeText } from '../../data/encoding';
import { resolveWritten } from '../../data/paths';
import { findProblem, isProblem } from '../documents';
import { isSameFile, isSameProblem } from './staleness';

const SETTLE_MILLISECONDS = 400;
const POLL_MILLISECONDS = 1000;

export interface Change {
  /** Two or three words, for a list. */
  label: string;
  sentence: string;
}

/** A result of the command line may name a pipe as its problem file. */
async function readText(file: string): Promise<string | undefined> {
  return (await stat(file)).isFile() ? decodeText(await readFile(file)) : undefined;
}

/**
 * The editor's own watchers miss what is written while they start, and never say when they have. They also give names
 * as the disk spells them, which on Windows and macOS need not be as the problem does.
 */
function poll(file: string, changed: () => void): vscode.Disposable {
  // Node also calls at first for a file that is not there.
  const listener = (now: Stats, before: Stats): void => void ((now.mode || before.mode) && changed());
  try {
    watchFile(file, { interval: POLL_MILLISECONDS, persistent: false }, listener);
    return new vscode.Disposable(() => unwatchFile(file, listener));
  } catch {
    // No file can have this name, as the solver will say.
    return vscode.Disposable.from();
  }
}

export class Changes implements vscode.Disposable {
  private readonly watchers = new Map<string, vscode.Disposable>();
  private readonly changed = new vscode.EventEmitter<Set<string>>();
  private pending = new Set<string>();
  private timer?: NodeJS.Timeout;
  private readonly edits = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (isProblem(document) && contentChanges.length > 0) this.note(document.fileName);
  });

  /** These problems were edited, or these watched files were written, and things have settled. */
  readonly onDidChange = this.changed.event;

  /** Gives the path in the form that `onDidChange` uses. */
  watch(path: string): string {
    const file = vscode.Uri.file(path).fsPath;
    if (!this.watchers.has(file))
      this.watchers.set(
        file,
        poll(file, () => this.note(file)),
      );
    return file;
  }

  /** What has changed since a result was made, unsaved edits included. */
  async since({ file, text, inputs }: Provenance): Promise<Change | undefined> {
    if (file === undefined || text === undefined) return undefined;
    const problem = this.watch(file);
    const now = findProblem(problem)?.getText() ?? (await readText(problem).catch(() => undefined));
    if (now === undefined) return { label: 'problem missing', sentence: `The problem file ${file} is not there.` };
    if (!isSameProblem(text, now)) {
      return { label: 'problem changed', sentence: 'The problem has changed since this result was made.' };
    }
    for (const input of inputs) {
      if (await isSameFile(this.watch(resolveWritten(dirname(problem), input.path)), input)) continue;
      return { label: 'data changed', sentence: `${input.path} has changed since this result was made.` };
    }
    return undefined;
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(this.edits, ...this.watchers.values()).dispose();
  }

  private note(file: string): void {
    this.pending.add(file);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const files = this.pending;
      this.pending = new Set();
      this.changed.fire(files);
    }, SETTLE_MILLISECONDS);
  }
}
