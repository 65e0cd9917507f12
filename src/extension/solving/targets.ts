// What a command is meant for: its argument, else what the user is looking at.
import * as vscode from 'vscode';
import type { Result } from '../../core/result';
import { readResult } from '../../results/file';
import { isProblem, isResultFile, openProblem } from '../documents';
import { titleOf, withoutIcons } from '../messages';
import { Page } from '../panel/page';
import type { Services } from '../services';

/** A button in a panel's title passes the panel's own URI, which names no file. */
export const asUri = (argument: unknown): vscode.Uri | undefined =>
  argument instanceof vscode.Uri && argument.scheme !== 'webview-panel' ? argument : undefined;

async function pickProblem(): Promise<string | undefined> {
  const found = await vscode.workspace.findFiles('**/*.subgrad.json', '**/node_modules/**', 1000);
  if (found.length === 0) {
    throw new Error(
      'Open a *.subgrad.json file first, or run "Subgrad: Open Example" or "Subgrad: New Problem from Data".',
    );
  }
  const items = found.map((uri) => ({ label: withoutIcons(vscode.workspace.asRelativePath(uri)), uri }));
  items.sort((a, b) => a.label.localeCompare(b.label));
  return (await vscode.window.showQuickPick(items, { placeHolder: 'Which problem?' }))?.uri.fsPath;
}

export async function targetProblem({ panels }: Services, argument: unknown): Promise<vscode.TextDocument | undefined> {
  const inView = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
    (editor) => editor && isProblem(editor.document),
  );
  const file =
    asUri(argument)?.fsPath ?? panels.active()?.problemFile ?? inView?.document.fileName ?? (await pickProblem());
  return file === undefined ? undefined : openProblem(file);
}

/** A result file, the result in the active panel, or the last result of a problem. */
export async function targetResult(services: Services, argument: unknown): Promise<Result | undefined> {
  const uri = asUri(argument);
  if (uri && isResultFile(uri)) return readResult(uri.fsPath);
  const shown = !uri && (argument instanceof Page ? argument : services.panels.active())?.result;
  if (shown) return shown;
  const document = await targetProblem(services, uri);
  if (!document) return undefined;
  const [last] = await services.history.of(document.fileName);
  if (!last) throw new Error(`${titleOf(document.fileName)} has no result yet. Run the solver first.`);
  return readResult(services.history.fileOf(last.id));
}
