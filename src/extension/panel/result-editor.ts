// Opens *.subgrad-result.json files in the panel.
import * as vscode from 'vscode';
import { decodeText } from '../../data/encoding';
import { parseResult } from '../../results/file';
import type { Changes } from '../history/changes';
import { messageOf, titleOf } from '../messages';
import type { Content } from './page';
import type { Panels } from './panels';

export class ResultEditor implements vscode.CustomReadonlyEditorProvider {
  static readonly viewType = 'subgrad.result';

  constructor(
    private readonly panels: Panels,
    private readonly changes: Changes,
  ) {}

  openCustomDocument(uri: vscode.Uri): vscode.CustomDocument {
    return { uri, dispose: () => undefined };
  }

  async resolveCustomEditor({ uri }: vscode.CustomDocument, panel: vscode.WebviewPanel): Promise<void> {
    const page = this.panels.host(panel);
    const load = async (): Promise<void> => page.show(await read(uri));
    const file = this.changes.watch(uri.fsPath);
    const reloading = this.changes.onDidChange((files) => files.has(file) && load());
    panel.onDidDispose(() => reloading.dispose());
    await load();
  }
}

async function read(uri: vscode.Uri): Promise<Content> {
  const title = titleOf(uri.fsPath);
  try {
    const result = parseResult(decodeText(await vscode.workspace.fs.readFile(uri)), uri.fsPath);
    return { kind: 'result', id: uri.toString(), title, result, file: result.provenance.file };
  } catch (error) {
    return { kind: 'message', title, text: messageOf(error) };
  }
}
