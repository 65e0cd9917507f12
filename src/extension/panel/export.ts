// Writes a result, or an export of it, where the user says.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import * as vscode from 'vscode';
import type { ExportFormat, FromPanel } from '../../../webview/protocol';
import type { Result } from '../../core/result';
import { writeAtomically } from '../../results/atomic';
import { exportResult } from '../../results/exports';
import { RESULT_SUFFIX, writeResult } from '../../results/file';
import { titleOf, withoutLinks } from '../messages';

const FILE_TYPES: Record<ExportFormat, { name: string; ending: string }> = {
  png: { name: 'PNG image', ending: '.png' },
  traces: { name: 'CSV', ending: '-traces.csv' },
  solution: { name: 'CSV', ending: '-solution.csv' },
  latex: { name: 'LaTeX', ending: '.tex' },
  markdown: { name: 'Markdown', ending: '.md' },
  html: { name: 'HTML report', ending: '.html' },
};

/** A chart can be saved at any time; the other formats need a result. */
export function exportAs(
  { format, png }: Extract<FromPanel, { kind: 'export' }>,
  { title, file, result }: { title: string; file?: string; result?: Result },
): Promise<void> {
  const { name, ending } = FILE_TYPES[format];
  const content = format === 'png' ? png && Buffer.from(png, 'base64') : result && exportResult(result, format, title);
  if (content === undefined) throw new Error('There is nothing to export yet. Stop the solver, or wait for it.');
  return save(file, title + ending, name, (target) => writeAtomically(target, content));
}

export function saveResult(result: Result): Promise<void> {
  const { file } = result.provenance;
  return save(file, titleOf(file ?? 'result') + RESULT_SUFFIX, 'Subgrad result', (target) =>
    writeResult(target, result),
  );
}

/** Suggests a place beside the problem's `file`. */
async function save(
  file: string | undefined,
  name: string,
  type: string,
  write: (target: string) => Promise<void>,
): Promise<void> {
  const folder =
    file && existsSync(file) ? dirname(file) : (vscode.workspace.workspaceFolders?.[0].uri.fsPath ?? homedir());
  const target = await vscode.window.showSaveDialog({
    defaultUri: vscode.Uri.file(join(folder, name)),
    filters: { [type]: [name.slice(name.lastIndexOf('.') + 1)] },
  });
  if (!target) return;
  await write(target.fsPath);
  void vscode.window
    .showInformationMessage(withoutLinks(`Saved ${basename(target.fsPath)}.`), 'Open')
    .then((open) => open && vscode.commands.executeCommand('vscode.open', target));
}
