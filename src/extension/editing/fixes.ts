import { modify, type Edit } from 'jsonc-parser';
import * as vscode from 'vscode';
import type { Fix, Issue } from '../../problem/errors';
import { rangeOf } from '../documents';
import type { Diagnostics } from './diagnostics';

export class QuickFixes implements vscode.CodeActionProvider {
  static readonly metadata = { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] };

  constructor(private readonly diagnostics: Diagnostics) {}

  provideCodeActions(document: vscode.TextDocument, range: vscode.Range): vscode.CodeAction[] {
    return this.diagnostics.findings(document).flatMap(({ issue, diagnostic }) => {
      const { fix } = issue;
      if (!fix || !diagnostic.range.intersection(range)) return [];
      const title = fix.kind === 'rename' ? `Change to "${fix.to}"` : fix.title;
      const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
      action.diagnostics = [diagnostic];
      action.isPreferred = true;
      action.edit = new vscode.WorkspaceEdit();
      for (const edit of editsFor(document.getText(), issue, fix)) {
        action.edit.replace(document.uri, rangeOf(document, edit), edit.content);
      }
      return [action];
    });
  }
}

function editsFor(text: string, { place, within }: Issue, fix: Fix): Edit[] {
  if (fix.kind === 'set') return modify(text, fix.path, fix.value, {}).map((edit) => spaced(text, edit));
  const quoted = JSON.stringify(fix.to);
  return place ? [{ ...place, content: within ? quoted.slice(1, -1) : quoted }] : [];
}

/** jsonc-parser would lay out the whole line anew, or else add no space at all. This follows the key before it. */
function spaced(text: string, edit: Edit): Edit {
  const ownLine = /(\r?\n[ \t]*)"[^\n{]*$/.exec(text.slice(0, edit.offset));
  return { ...edit, content: edit.content.replace(/^,/, () => `,${ownLine?.[1] ?? ' '}`) };
}
