// The commands that start, check and stop solves.
import { existsSync } from 'node:fs';
import * as vscode from 'vscode';
import type { Result, RunResult } from '../../core/result';
import { describeProblem } from '../../results/summary';
import type { Outcome } from '../../runner/protocol';
import { editorOf, openProblem, rangeOf, showProblem, sourceOf } from '../documents';
import { bestFirst, describeRun, titleOf, withoutIcons, withoutLinks } from '../messages';
import { faultOf, requestWithProgress } from '../progress';
import type { Commands, Services } from '../services';
import type { SolveOptions } from './solves';
import { asUri, targetProblem, targetResult } from './targets';

export function solvingCommands(services: Services): Commands {
  const run = async (target: unknown, options: SolveOptions): Promise<vscode.Uri | undefined> => {
    const document = await targetProblem(services, target);
    return document && solve(services, document, options);
  };
  return {
    run: (target, entry) => run(target, typeof entry === 'number' ? { select: { entry } } : {}),
    compareMethods: (target) => run(target, { select: { methods: ['classic', 'incremental'] } }),
    stop: (target) => services.solves.stop(asUri(target)?.fsPath),
    check: (target) => check(services, target),
    continue: (target) => goOn(services, target, async (result) => ({ resume: { result } })),
    startFromSolution: (target) =>
      goOn(services, target, async (result) => {
        const start = (await pickRun(result))?.x;
        return start && { start };
      }),
  };
}

/** Gives the result's file in the history, where there is one. */
async function solve(
  { solves, panels, history, diagnostics }: Services,
  document: vscode.TextDocument,
  options: SolveOptions,
): Promise<vscode.Uri | undefined> {
  const { version, fileName } = document;
  const started = solves.start(document, options);
  if (!editorOf(fileName) && !panels.active()) await showProblem(fileName);
  panels.follow(started);
  const { outcome, unsaved } = await started.ending;
  // A refusal of `start` or `resume` is no fault of the file.
  if (!options.start && !options.resume) diagnostics.take(document, version, outcome);
  void reportFault(document, outcome);
  if (unsaved) void vscode.window.showWarningMessage(withoutLinks(`The result is not in the history. ${unsaved}`));
  return outcome.kind === 'solved' && !unsaved ? vscode.Uri.file(history.fileOf(started.id)) : undefined;
}

/** Solves the problem of an earlier result, as its file now stands. */
async function goOn(
  services: Services,
  target: unknown,
  optionsFrom: (result: Result) => Promise<SolveOptions | undefined>,
): Promise<vscode.Uri | undefined> {
  const result = await targetResult(services, target);
  if (!result) return undefined;
  const { file } = result.provenance;
  const document = file && existsSync(file) ? await openProblem(file) : await targetProblem(services, undefined);
  const options = document && (await optionsFrom(result));
  return options && solve(services, document, options);
}

async function pickRun({ runs, problem }: Result): Promise<RunResult | undefined> {
  if (runs.length === 1) return runs[0];
  const items = bestFirst(runs, problem.sense).map((run) => ({
    label: withoutIcons(run.name),
    description: describeRun(run),
    run,
  }));
  return (await vscode.window.showQuickPick(items, { placeHolder: 'Start from the best point of which run?' }))?.run;
}

async function check(services: Services, target: unknown): Promise<void> {
  const { client, output, diagnostics } = services;
  const document = await targetProblem(services, target);
  if (!document) return;
  const { version, fileName } = document;
  const mode = vscode.workspace.isTrusted ? 'trusted' : 'untrusted';
  const request = { kind: 'check', source: sourceOf(document), mode } as const;
  const outcome = await requestWithProgress(client, `Checking ${titleOf(fileName)}`, request);
  diagnostics.take(document, version, outcome);
  void reportFault(document, outcome);
  if (outcome.kind !== 'checked') return;
  output.appendLine(`Checked ${fileName}\n${describeProblem(outcome.problem)}`);
  output.show(true);
}

async function reportFault(document: vscode.TextDocument, outcome: Outcome): Promise<void> {
  const fault = outcome.kind === 'solved' ? outcome.fault : faultOf(outcome);
  if (!fault) return;
  const place = outcome.kind === 'refused' ? outcome.issues[0]?.place : undefined;
  const actions: Record<string, () => unknown> = place
    ? { 'Go to Error': () => showProblem(document.fileName, rangeOf(document, place)) }
    : { 'Show Output': () => vscode.commands.executeCommand('subgrad.showOutput') };
  if (!vscode.workspace.isTrusted && /trust/i.test(fault)) {
    actions['Manage Workspace Trust'] = () => vscode.commands.executeCommand('workbench.trust.manage');
  }
  const message = withoutLinks(`${titleOf(document.fileName)}: ${fault}`);
  const chosen = await vscode.window.showErrorMessage(message, ...Object.keys(actions));
  if (chosen) await actions[chosen]();
}
