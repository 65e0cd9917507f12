import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

/** Gives the webview its page, which may load the extension's own script and styles and nothing else. */
export function loadPage(webview: vscode.Webview, extension: vscode.Uri): void {
  const nonce = randomBytes(18).toString('base64');
  const address = (...path: string[]): vscode.Uri => webview.asWebviewUri(vscode.Uri.joinPath(extension, ...path));
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource} 'nonce-${nonce}'`,
    `font-src ${webview.cspSource}`,
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
  webview.options = {
    enableScripts: true,
    enableForms: false,
    localResourceRoots: ['dist', 'media'].map((folder) => vscode.Uri.joinPath(extension, folder)),
  };
  // The toolkit reads csp-nonce, and puts it on the styles that it adds.
  webview.html = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta property="csp-nonce" content="${nonce}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="stylesheet" href="${address('media', 'panel.css')}">
<script defer nonce="${nonce}" src="${address('dist', 'webview.js')}"></script>
<title>Subgrad</title>
</head>
<body></body>
</html>`;
}
