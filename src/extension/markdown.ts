import * as vscode from 'vscode';

export async function showMarkdown(file: vscode.Uri): Promise<void> {
  // The preview is an extension, which the user may have turned off.
  await vscode.commands
    .executeCommand('markdown.showPreview', file)
    .then(undefined, () => vscode.window.showTextDocument(file));
}
