import * as vscode from 'vscode';

/**
 * VS Code's JSON service gives problem files their schema's completion and hover, but starts by itself only for JSON's
 * own languages. As a declared dependency it would turn Subgrad off for a user who has turned it off.
 */
export function startJsonService(): void {
  void vscode.extensions.getExtension('vscode.json-language-features')?.activate();
}
