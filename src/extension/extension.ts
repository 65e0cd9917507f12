// Puts the parts of the extension together.
import { join } from 'node:path';
import * as vscode from 'vscode';
import { SolverClient } from '../runner/client';
import { isProblem, PROBLEM_FILES } from './documents';
import { Completions } from './editing/completion';
import { Diagnostics } from './editing/diagnostics';
import { QuickFixes } from './editing/fixes';
import { startJsonService } from './editing/json-service';
import { Lenses } from './editing/lenses';
import { Changes } from './history/changes';
import { historyCommands } from './history/commands';
import { History } from './history/history';
import { HistoryView } from './history/view';
import { messageOf, withoutLinks } from './messages';
import { Panels } from './panel/panels';
import { ResultEditor } from './panel/result-editor';
import type { Commands, Services } from './services';
import { solvingCommands } from './solving/commands';
import { Solves } from './solving/solves';
import { openExample } from './starting/examples';
import { openManual } from './starting/manual';
import { newProblem } from './starting/new-problem';
import { reproduceTables } from './starting/tables';

let active: Services | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const storage = context.globalStorageUri.fsPath;
  const client = new SolverClient(context.asAbsolutePath(join('dist', 'child.js')));
  const output = vscode.window.createOutputChannel('Subgrad');
  const changes = new Changes();
  const history = new History(join(storage, 'history'));
  const solves = new Solves(client, history, output);
  const panels = new Panels(context.extensionUri, history, changes);
  const diagnostics = new Diagnostics(client, changes, solves);
  const services = (active = { client, output, history, solves, panels, diagnostics });
  const lenses = new Lenses(solves, history, changes);
  const warmUp = (document: vscode.TextDocument): void => {
    if (document.languageId === 'subgrad') startJsonService();
    if (isProblem(document)) client.warm();
  };

  context.subscriptions.push(
    ...[changes, diagnostics, lenses, new HistoryView(history, changes)],
    vscode.languages.registerCodeLensProvider(PROBLEM_FILES, lenses),
    vscode.languages.registerCompletionItemProvider(PROBLEM_FILES, new Completions(client), '"', '/'),
    vscode.languages.registerCodeActionsProvider(PROBLEM_FILES, new QuickFixes(diagnostics), QuickFixes.metadata),
    vscode.window.registerWebviewPanelSerializer(Panels.viewType, panels),
    vscode.window.registerCustomEditorProvider(ResultEditor.viewType, new ResultEditor(panels, changes)),
    vscode.workspace.onDidOpenTextDocument(warmUp),
    ...register({
      ...solvingCommands(services),
      ...historyCommands(services),
      newProblem: (data) => newProblem(client, data),
      openExample: (name) => openExample(context.asAbsolutePath('examples'), join(storage, 'examples'), name),
      openManual: (page) => openManual(context.asAbsolutePath(join('dist', 'manual')), page),
      reproduceTables: () => reproduceTables(client, storage),
      showOutput: () => output.show(true),
    }),
  );
  vscode.workspace.textDocuments.forEach(warmUp);
}

/**
 * VS Code waits five seconds for this, but disposes the subscriptions at once. So what the runs need to end and be saved
 * is not among them. The window is out of reach by now: a call to it does nothing, or rejects.
 */
export async function deactivate(): Promise<void> {
  await active?.solves.stop();
  active?.client.dispose();
  active?.output.dispose();
}

function register(commands: Commands): vscode.Disposable[] {
  return Object.entries(commands).map(([name, command]) =>
    vscode.commands.registerCommand(`subgrad.${name}`, async (...args: unknown[]) => {
      try {
        return await command(...args);
      } catch (error) {
        void vscode.window.showErrorMessage(withoutLinks(messageOf(error)));
      }
    }),
  );
}
