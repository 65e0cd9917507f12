// The commands on results that are kept. The history view passes the node that was clicked, and the selection.
import * as vscode from 'vscode';
import { plural } from '../../results/analysis/format';
import { isResultFile, showProblem } from '../documents';
import { describeRuns, titleOf, withoutIcons } from '../messages';
import { saveResult } from '../panel/export';
import type { Commands, Services } from '../services';
import { asUri, targetProblem, targetResult } from '../solving/targets';
import { whenOf, type History } from './history';
import type { Entry } from './store';

export function historyCommands(services: Services): Commands {
  const { history, panels } = services;
  return {
    showResult: (target) => showResult(services, target),
    openProblem: async (target) => {
      const document = await targetProblem(services, target);
      if (document) await showProblem(document.fileName);
    },
    saveResult: async (target) => {
      const result = await targetResult(services, target);
      if (result) await saveResult(result);
    },
    compareResults: async (clicked, selection) => {
      const files = await filesToCompare(history, chosen(clicked, selection));
      if (files) await panels.compare(files);
    },
    deleteResults: (clicked, selection) => deleteResults(history, chosen(clicked, selection)),
  };
}

function chosen(clicked: unknown, selection: unknown): vscode.Uri[] {
  const nodes = Array.isArray(selection) && selection.length > 0 ? selection : [clicked];
  return nodes.flatMap((node) => asUri(node) ?? []);
}

/** A problem stands for all its results. */
async function entriesOf(history: History, nodes: vscode.Uri[]): Promise<Entry[]> {
  const files = new Set(nodes.map(({ fsPath }) => fsPath));
  return (await history.list()).filter(({ id, file }) => files.has(file) || files.has(history.fileOf(id)));
}

async function pickEntries(entries: Entry[], placeHolder: string, picked: Entry[] = []): Promise<Entry[] | undefined> {
  const items = entries.map((entry) => ({
    label: withoutIcons(`${titleOf(entry.file)}, ${whenOf(entry.provenance)}`),
    description: withoutIcons(describeRuns(entry.runs, entry.sense)),
    picked: picked.includes(entry),
    entry,
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder, canPickMany: true }))?.map(({ entry }) => entry);
}

async function showResult(services: Services, target: unknown): Promise<void> {
  const { history, panels, solves } = services;
  const node = asUri(target) ?? (await targetProblem(services, undefined))?.uri;
  if (!node) return;
  const solve = solves.of(node.fsPath);
  if (solve) return panels.follow(solve);
  const [entry] = await entriesOf(history, [node]);
  if (entry) return panels.show(entry);
  if (!isResultFile(node)) throw new Error(`${titleOf(node.fsPath)} has no result yet. Run the solver first.`);
  await vscode.commands.executeCommand('vscode.open', node);
}

async function filesToCompare(history: History, nodes: vscode.Uri[]): Promise<string[] | undefined> {
  const results = nodes.filter(isResultFile).map(({ fsPath }) => fsPath);
  if (results.length >= 2) return results;
  const given = await entriesOf(history, nodes);
  if (results.length === 1 && given.length === 0) throw new Error('Select two or more result files to compare.');
  const offered = given.length > 0 ? await history.of(given[0].file) : await history.list();
  if (offered.length < 2)
    throw new Error('Comparing needs two results. Run the solver again, or select two result files.');
  const picked = await pickEntries(offered, 'Compare which results?', results.length > 0 ? given : offered.slice(0, 2));
  if (picked && picked.length < 2) throw new Error('Choose two or more results to compare.');
  return picked?.map(({ id }) => history.fileOf(id));
}

async function deleteResults(history: History, nodes: vscode.Uri[]): Promise<void> {
  const entries =
    nodes.length > 0
      ? await entriesOf(history, nodes)
      : await pickEntries(await history.list(), 'Delete which results?');
  if (!entries) return;
  if (nodes.length > 0 && entries.length > 1) {
    const question = `Delete ${plural(entries.length, 'result')} from the history?`;
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, 'Delete'))) return;
  }
  await history.delete(entries.map(({ id }) => id));
}
