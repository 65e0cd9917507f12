import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import type { Result } from '../../../src/core/result';
import type { FromPanel, ToPanel } from '../../../webview/protocol';
import { PLANT_CSV, problemText } from '../fixtures';
import { writeFile } from '../rig/paths';
import { until } from '../rig/wait';

const undo: (() => unknown)[] = [];

// Each test has a folder of its own and looks only at its own files, so a fault in tidying up harms none.
afterEach(async () => {
  const closeTabs = () => vscode.window.tabGroups.close(tabs().filter(({ isDirty }) => !isDirty));
  for (const step of [
    ...undo.splice(0).reverse(),
    () => command('stop'),
    () => vscode.workspace.saveAll(),
    closeTabs,
  ]) {
    await Promise.resolve(step()).catch(() => undefined);
  }
});

export const command = <T = vscode.Uri | undefined>(name: string, ...args: unknown[]) =>
  vscode.commands.executeCommand<T>(`subgrad.${name}`, ...args);

export const tabs = () => vscode.window.tabGroups.all.flatMap((group) => group.tabs);

/** A new folder that holds plant.csv and these files. */
export function folderWith(files: Record<string, string | Buffer> = {}): string {
  const folder = mkdtempSync(join(vscode.workspace.workspaceFolders![0].uri.fsPath, 'mes données '));
  for (const [name, text] of Object.entries({ 'plant.csv': PLANT_CSV, ...files })) writeFile(join(folder, name), text);
  return folder;
}

let problems = 0;

/** Its name is its own too, since a panel is found by its title. */
export async function openProblem(problem: object | string, files?: Record<string, string>) {
  const text = typeof problem === 'string' ? problem : problemText(problem);
  const file = writeFile(join(folderWith(files), `problem${++problems}.subgrad.json`), text);
  return (await vscode.window.showTextDocument(vscode.Uri.file(file), { viewColumn: 1, preview: false })).document;
}

export const beside = (document: vscode.TextDocument, name: string) => join(dirname(document.fileName), name);

export function rangeOf(document: vscode.TextDocument, text: string): vscode.Range {
  const offset = document.getText().indexOf(text);
  assert.ok(offset >= 0, `${text} is not in the document`);
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + text.length));
}

export async function replace(document: vscode.TextDocument, from: string, to: string): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, rangeOf(document, from), to);
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export function resultAt(file: vscode.Uri | undefined): Result {
  assert.ok(file, 'The command gave no result.');
  return JSON.parse(readFileSync(file.fsPath, 'utf8'));
}

export const solve = async (name: string, ...args: unknown[]) => resultAt(await command(name, ...args));

export function assertNear(actual: number | null, expected: number, tolerance = 1e-4): void {
  assert.ok(actual !== null && Math.abs(actual - expected) <= tolerance, `${actual} is not ${expected}`);
}

export const errorsOf = ({ uri }: vscode.TextDocument) =>
  vscode.languages.getDiagnostics(uri).filter(({ severity }) => severity === vscode.DiagnosticSeverity.Error);

export const errorMatching = (document: vscode.TextDocument, pattern: RegExp) =>
  until(`an error that matches ${pattern}`, () => errorsOf(document).find(({ message }) => pattern.test(message)));

export async function lensesOf({ uri }: vscode.TextDocument) {
  // VS Code forgets the commands of its answer after 100 ms, which on a busy machine may be before they are read.
  const lenses = await until('lenses with their commands', async () => {
    const answer = await vscode.commands.executeCommand<vscode.CodeLens[]>('vscode.executeCodeLensProvider', uri);
    return answer.every(({ command }) => command) && answer;
  });
  return lenses.map(({ range, command }) => ({
    line: range.start.line,
    title: command!.title,
    click: () => vscode.commands.executeCommand<vscode.Uri>(command!.command, ...command!.arguments!),
  }));
}

export const lensMatching = (document: vscode.TextDocument, pattern: RegExp) =>
  until(`a lens that matches ${pattern}`, async () =>
    (await lensesOf(document)).find(({ title }) => pattern.test(title)),
  );

/** Plays the user's part in `vscode.window` until the test ends. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export function stub(name: keyof typeof vscode.window, stand: (...args: any[]) => unknown): void {
  const original = vscode.window[name];
  Object.assign(vscode.window, { [name]: stand });
  undo.push(() => Object.assign(vscode.window, { [name]: original }));
}

export function errorMessages(): string[] {
  const messages: string[] = [];
  stub('showErrorMessage', async (message) => void messages.push(message));
  return messages;
}

/** Answers pick lists in turn: with a label, with several, with what is ticked already, or (undefined) with Escape. */
export function answer(...answers: (string | string[] | { ticked: true } | undefined)[]): vscode.QuickPickItem[][] {
  const offered: vscode.QuickPickItem[][] = [];
  stub('showQuickPick', async (items: vscode.QuickPickItem[]) => {
    const given = answers[offered.push(items) - 1];
    if (typeof given === 'string') return items.find(({ label }) => label === given);
    return given && items.filter(({ label, picked }) => (Array.isArray(given) ? given.includes(label) : picked));
  });
  return offered;
}

export async function configure(name: string, value: unknown): Promise<void> {
  const set = (to: unknown) => vscode.workspace.getConfiguration('subgrad').update(name, to, true);
  undo.push(() => set(undefined));
  await set(value);
  await until(`the setting ${name}`, () => vscode.workspace.getConfiguration('subgrad').get(name) === value);
}

/** Records what the panels that open from now on are sent, and can speak for their webviews. */
export function spyOnPanels() {
  const create = vscode.window.createWebviewPanel;
  const panels: { panel: vscode.WebviewPanel; sent: ToPanel[]; say(message: FromPanel): Promise<unknown> }[] = [];
  stub('createWebviewPanel', (...args: Parameters<typeof create>) => {
    const panel = create(...args);
    const { webview } = panel;
    const [post, listen] = [webview.postMessage.bind(webview), webview.onDidReceiveMessage];
    const spy: (typeof panels)[number] = { panel, sent: [], say: async () => assert.fail('Nobody listens.') };
    Object.assign(webview, {
      postMessage: (message: ToPanel) => (spy.sent.push(message), post(message)),
      onDidReceiveMessage: (listener: typeof spy.say) => listen((spy.say = listener)),
    });
    panels.push(spy);
    return panel;
  });
  return panels;
}

export const lastSent = <Kind extends ToPanel['kind']>({ sent }: { sent: ToPanel[] }, kind: Kind) =>
  until(`the message "${kind}"`, () =>
    sent.findLast((each): each is Extract<ToPanel, { kind: Kind }> => each.kind === kind),
  );
