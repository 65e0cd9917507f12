import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { writeAtomically } from '../../results/atomic';
import type { SolverClient } from '../../runner/client';
import { showMarkdown } from '../markdown';
import { requestWithProgress, throwFault } from '../progress';

/** Shows our counts beside the published ones, and gives the Markdown file that holds them. */
export async function reproduceTables(client: SolverClient, storage: string): Promise<vscode.Uri | undefined> {
  const outcome = await requestWithProgress(client, "Reproducing the dissertation's tables", { kind: 'tables' });
  throwFault(outcome);
  if (outcome.kind !== 'tabulated') return undefined;
  const file = vscode.Uri.file(join(storage, 'tables.md'));
  await mkdir(storage, { recursive: true });
  await writeAtomically(file.fsPath, outcome.markdown);
  await showMarkdown(file);
  return file;
}
