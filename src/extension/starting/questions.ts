// The questions of "New Problem from Data". Each throws a CancellationError when the user leaves it.
import * as vscode from 'vscode';
import type { Parameter } from '../../core/functions/definitions';
import { parameterSchema } from '../../problem/schema/terms';
import { withoutIcons } from '../messages';
import { describeColumn, type Column } from './columns';

const OPTIONS = { title: 'New Problem from Data', ignoreFocusOut: true };

function answered<Answer>(answer: Answer | undefined): Answer {
  if (answer === undefined) throw new vscode.CancellationError();
  return answer;
}

/** Asks nothing where there is only one choice. */
export async function askOne<Value>(
  placeHolder: string,
  values: Value[],
  itemOf: (value: Value) => vscode.QuickPickItem,
): Promise<Value> {
  if (values.length === 1) return values[0];
  const items = values.map((value) => ({ ...itemOf(value), value }));
  return answered(await vscode.window.showQuickPick(items, { ...OPTIONS, placeHolder })).value;
}

export const columnItem = (column: Column): vscode.QuickPickItem => ({
  label: withoutIcons(column.name || `Column ${column.number}`),
  description: withoutIcons(describeColumn(column)),
});

export async function askColumns(placeHolder: string, columns: Column[], picked: Column[]): Promise<Column[]> {
  const items = columns.map((column) => ({ ...columnItem(column), picked: picked.includes(column), column }));
  const chosen = await vscode.window.showQuickPick(items, { ...OPTIONS, placeHolder, canPickMany: true });
  return answered(chosen).map(({ column }) => column);
}

export async function askNumber(parameter: Parameter): Promise<number> {
  const { meaning, suggested, mayBeZero, below } = parameter;
  const range = `${mayBeZero ? 'of 0 or more' : 'above 0'}${below === undefined ? '' : ` and below ${below}`}`;
  const validateInput = (text: string): string | undefined =>
    text.trim() && parameterSchema(parameter).safeParse(Number(text)).success
      ? undefined
      : `Type a number ${range}, such as ${suggested}.`;
  const box = { ...OPTIONS, prompt: meaning, value: String(suggested), validateInput };
  return Number(answered(await vscode.window.showInputBox(box)));
}

export async function askFile(title: string, defaultUri?: vscode.Uri): Promise<string> {
  return answered(await vscode.window.showOpenDialog({ title, defaultUri, openLabel: 'Use' }))[0].fsPath;
}

export async function askWhereToSave(defaultUri: vscode.Uri): Promise<string> {
  const title = "The data's folder cannot be written to. Save the problem where?";
  const { fsPath } = answered(await vscode.window.showSaveDialog({ title, defaultUri }));
  return fsPath.endsWith('.subgrad.json') ? fsPath : `${fsPath.replace(/\.json$/, '')}.subgrad.json`;
}
