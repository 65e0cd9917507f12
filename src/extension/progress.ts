import * as vscode from 'vscode';
import { formatIssue } from '../problem/errors';
import type { SolveEvent } from '../results/events';
import type { SolverClient } from '../runner/client';
import type { Outcome, Request } from '../runner/protocol';
import { withoutLinks } from './messages';

/** Work that ends sooner than this shows no notification. */
const QUIET_MILLISECONDS = 1500;

export type Report = (message: string, fraction?: number) => void;

/** Shows a notification with a Cancel button until `work` has ended. */
export function showProgress(title: string, work: Promise<unknown>, cancel: () => void): Report {
  let bar: vscode.Progress<{ message: string; increment?: number }> | undefined;
  let shown = 0;
  const options = { location: vscode.ProgressLocation.Notification, title: withoutLinks(title), cancellable: true };
  const timer = setTimeout(() => {
    void vscode.window.withProgress(options, (progress, token) => {
      bar = progress;
      token.onCancellationRequested(cancel);
      return ended;
    });
  }, QUIET_MILLISECONDS);
  const ended = Promise.allSettled([work]).then(() => clearTimeout(timer));
  return (message, fraction = shown) => {
    if (!bar) return;
    bar.report({ message: withoutLinks(message), increment: fraction > shown ? 100 * (fraction - shown) : undefined });
    shown = Math.max(shown, fraction);
  };
}

export function requestWithProgress(client: SolverClient, title: string, request: Request): Promise<Outcome> {
  const controller = new AbortController();
  const onEvent = (event: SolveEvent): void => {
    if (event.kind === 'tabulating') report(`Table ${event.table}`, event.fraction);
    if (event.kind === 'loading') report(event.file, event.fraction);
  };
  const outcome = client.request(request, { signal: controller.signal, onEvent });
  const report = showProgress(title, outcome, () => controller.abort());
  return outcome;
}

/** Why there is no answer; nothing where there is one, or the user cancelled. */
export function faultOf(outcome: Outcome): string | undefined {
  if (outcome.kind === 'refused') return outcome.issues.map((issue) => formatIssue(issue)).join('\n');
  return outcome.kind === 'failed' ? outcome.message : undefined;
}

export function throwFault(outcome: Outcome): void {
  const fault = faultOf(outcome);
  if (fault) throw new Error(fault);
}
