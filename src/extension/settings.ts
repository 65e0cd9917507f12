import * as vscode from 'vscode';

/** Their defaults are in package.json. */
type Setting = 'threads' | 'checkDataUpToMegabytes' | 'history.resultsPerProblem' | 'history.megabytes';

export const MEGABYTE = 2 ** 20;

/** A whole number, 0 or more. settings.json may hold anything, and what is no such number counts as the default. */
export function setting(name: Setting): number {
  const settings = vscode.workspace.getConfiguration('subgrad');
  const value = settings.get<number>(name);
  return Number.isInteger(value) && value! >= 0 ? value! : settings.inspect<number>(name)!.defaultValue!;
}
