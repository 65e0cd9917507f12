// Problem files as the editor holds them.
import { dirname } from 'node:path';
import * as vscode from 'vscode';
import type { Issue } from '../problem/errors';
import type { ProblemSource } from '../problem/loaded';
import { RESULT_SUFFIX } from '../results/file';

export const PROBLEM_FILES: vscode.DocumentSelector = ['file', 'untitled'].map((scheme) => ({
  scheme,
  pattern: '**/*.subgrad.json',
}));

export const isProblem = (document: vscode.TextDocument): boolean =>
  vscode.languages.match(PROBLEM_FILES, document) > 0;

export const isResultFile = (uri: vscode.Uri): boolean => uri.path.endsWith(RESULT_SUFFIX);

export const folderOf = (document: vscode.TextDocument): string => dirname(document.fileName);

/** With its unsaved edits. */
export const sourceOf = (document: vscode.TextDocument): ProblemSource => ({
  text: document.getText(),
  file: document.fileName,
  folder: folderOf(document),
});

export const openProblems = (): vscode.TextDocument[] => vscode.workspace.textDocuments.filter(isProblem);

export const findProblem = (file: string): vscode.TextDocument | undefined =>
  openProblems().find(({ fileName }) => fileName === file);

export const openProblem = async (file: string): Promise<vscode.TextDocument> =>
  findProblem(file) ?? vscode.workspace.openTextDocument(file);

export const editorOf = (file: string): vscode.TextEditor | undefined =>
  vscode.window.visibleTextEditors.find(({ document }) => document.fileName === file && isProblem(document));

/** Where it is in view already, else in the first column, which leaves the panels in view. */
export async function showProblem(file: string, selection?: vscode.Range): Promise<void> {
  const viewColumn = editorOf(file)?.viewColumn ?? vscode.ViewColumn.One;
  await vscode.window.showTextDocument(await openProblem(file), { viewColumn, selection, preview: false });
}

export function rangeOf(
  document: vscode.TextDocument,
  { offset, length }: Pick<NonNullable<Issue['place']>, 'offset' | 'length'> = { offset: 0, length: 1 },
): vscode.Range {
  return new vscode.Range(document.positionAt(offset), document.positionAt(offset + length));
}
