import type * as vscode from 'vscode';
import type { SolverClient } from '../runner/client';
import type { Diagnostics } from './editing/diagnostics';
import type { History } from './history/history';
import type { Panels } from './panel/panels';
import type { Solves } from './solving/solves';

/** What the commands work with. */
export interface Services {
  client: SolverClient;
  output: vscode.OutputChannel;
  history: History;
  solves: Solves;
  panels: Panels;
  diagnostics: Diagnostics;
}

/** By id, less `subgrad.`. Menus and key bindings may pass anything. What a command throws is shown to the user. */
export type Commands = Record<string, (...args: unknown[]) => unknown>;
