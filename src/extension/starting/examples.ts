// "Open Example". The examples are copied out of the extension, whose folder may be read-only and goes with an update.
import { cp, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { showProblem } from '../documents';
import { titleOf } from '../messages';

/** `name` is that of the file, less its ending. */
export async function openExample(shipped: string, copies: string, name: unknown): Promise<void> {
  const examples = await listExamples(shipped);
  const example =
    typeof name === 'string'
      ? examples.find(({ file }) => titleOf(file) === name)
      : await vscode.window.showQuickPick(examples, { placeHolder: 'Which example?', matchOnDescription: true });
  if (!example && typeof name === 'string') throw new Error(`There is no example named "${name}".`);
  if (!example) return;
  // What the user has changed in an earlier copy stays.
  await cp(shipped, copies, { recursive: true, force: false });
  await showProblem(vscode.Uri.file(join(copies, example.file)).fsPath);
}

async function listExamples(folder: string): Promise<(vscode.QuickPickItem & { file: string })[]> {
  const files = (await readdir(folder, { recursive: true })).filter((file) => file.endsWith('.subgrad.json'));
  return Promise.all(
    files.sort().map(async (file) => {
      const title = /^\/\/\s*(.+)/.exec(await readFile(join(folder, file), 'utf8'))?.[1];
      return { label: title ?? titleOf(file), description: titleOf(file), file };
    }),
  );
}
