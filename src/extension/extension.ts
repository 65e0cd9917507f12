// Puts the parts of the extension together.
import { join } from 'node:path';
import * as vscode from 'vscode';
import { SolverClient } from '../runner/client';
import { isProblem, PROBLEM_FILES } from './documents';
import { Completions } from './editing/completion';
import { Diagnostics } from './editing/diagnostics';
import { QuickFixes } from './editing/fixes';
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
import { newProblem } from './starting/new-problem';
import { reproduceTables } from './starting/tables';

let running: Solves | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const storage = context.globalStorageUri.fsPath;
  const client = new SolverClient(context.asAbsolutePath(join('dist', 'child.js')));
  const output = vscode.window.createOutputChannel('Subgrad');
  const changes = new Changes();
  const history = new History(join(storage, 'history'));
  const solves = (running = new Solves(client, history, output));
  const panels = new Panels(context.extensionUri, history, changes);
  const diagnostics = new Diagnostics(client, changes, solves);
  const services: Services = { client, output, history, solves, panels, diagnostics };
  const lenses = new Lenses(solves, history, changes);
  const warmUp = (document: vscode.TextDocument): void => void (isProblem(document) && client.warm());

  context.subscriptions.push(
    ...[client, output, changes, diagnostics, lenses, new HistoryView(history, changes)],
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
      reproduceTables: () => reproduceTables(client, storage),
      showOutput: () => output.show(true),
    }),
  );
  vscode.workspace.textDocuments.forEach(warmUp);
}

/** VS Code waits a few seconds for this, which lets the runs under way save what they have. */
export async function deactivate(): Promise<void> {
  await running?.stop();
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
