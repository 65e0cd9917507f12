import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { showMarkdown } from '../markdown';

/** `page` is the name of a file of docs/, less its ending. A menu passes a URI, which opens the index. */
export async function openManual(folder: string, page: unknown): Promise<void> {
  const name = typeof page === 'string' ? page : 'index';
  const file = join(folder, `${name}.md`);
  if (!existsSync(file)) throw new Error(`The manual has no page named "${name}".`);
  await showMarkdown(vscode.Uri.file(file));
}
