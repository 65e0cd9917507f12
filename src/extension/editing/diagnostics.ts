// Errors and warnings in problem files. Syntax and schema are checked here; data are checked in the solver process.
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { resolveWritten } from '../../data/paths';
import { ProblemError, type Issue } from '../../problem/errors';
import { locateIssues, parseProblem } from '../../problem/parse';
import type { ProblemSpec } from '../../problem/schema';
import type { SolverClient } from '../../runner/client';
import type { Outcome } from '../../runner/protocol';
import { isProblem, openProblems, rangeOf, sourceOf } from '../documents';
import type { Changes } from '../history/changes';
import { MEGABYTE, setting } from '../settings';
import type { Solves } from '../solving/solves';

export interface Finding {
  issue: Issue;
  diagnostic: vscode.Diagnostic;
}

interface State {
  /** The files that the problem reads. */
  inputs: string[];
  /** The data check that is under way, or that a solve has put off. */
  check?: AbortController;
  shown?: { version: number; findings: Finding[] };
}

export class Diagnostics implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('subgrad');
  private readonly states = new Map<vscode.TextDocument, State>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly client: SolverClient,
    private readonly changes: Changes,
    private readonly solves: Solves,
  ) {
    const checkWhere = (test: (document: vscode.TextDocument, state?: State) => unknown): void =>
      openProblems().forEach((document) => test(document, this.states.get(document)) && void this.check(document));
    const { workspace } = vscode;
    this.subscriptions = vscode.Disposable.from(
      this.collection,
      workspace.onDidOpenTextDocument((opened) => checkWhere((document) => document === opened)),
      workspace.onDidCloseTextDocument((document) => this.forget(document)),
      workspace.onDidGrantWorkspaceTrust(() => checkWhere(() => true)),
      workspace.onDidChangeConfiguration((change) => checkWhere(() => change.affectsConfiguration('subgrad'))),
      changes.onDidChange((files) =>
        checkWhere(({ fileName, version }, state) => {
          const edited = files.has(fileName) && version !== state?.shown?.version;
          return edited || state?.inputs.some((input) => files.has(input));
        }),
      ),
      // A check would take a core from the runs that are being timed, so it waits for them.
      solves.onDidChange((file) => checkWhere(({ fileName }, state) => fileName === file && state?.check)),
    );
    checkWhere(() => true);
  }

  /** Those that still fit the text. */
  findings(document: vscode.TextDocument): Finding[] {
    const shown = this.states.get(document)?.shown;
    return shown?.version === document.version ? shown.findings : [];
  }

  /** Shows what the solver process has found in that version of the document. */
  take(document: vscode.TextDocument, version: number, outcome: Outcome): void {
    if (document.version !== version) return;
    if (outcome.kind === 'refused') this.show(document, outcome.issues);
    if (outcome.kind === 'checked') this.show(document, outcome.warnings);
    if (outcome.kind !== 'solved') return;
    const warnings = this.findings(document).filter(({ issue }) => issue.severity === 'warning');
    this.show(
      document,
      warnings.map(({ issue }) => issue),
    );
  }

  dispose(): void {
    [...this.states.keys()].forEach((document) => this.forget(document));
    this.subscriptions.dispose();
  }

  private async check(document: vscode.TextDocument): Promise<void> {
    const state = this.states.get(document) ?? { inputs: [] };
    this.states.set(document, state);
    state.check?.abort();
    state.check = undefined;
    const { version } = document;
    const source = sourceOf(document);
    try {
      const files = inputsOf(parseProblem(source)).map((path) => resolveWritten(source.folder, path));
      state.inputs = files.map((file) => this.changes.watch(file));
    } catch (error) {
      if (error instanceof ProblemError) return this.show(document, error.issues);
      throw error;
    }
    const { signal } = (state.check = new AbortController());
    if (this.solves.of(document.fileName)) return;

    const small = (await bytesOf(state.inputs)) < setting('checkDataUpToMegabytes') * MEGABYTE;
    if (signal.aborted) return;
    // Neither mode runs a module, and `untrusted` says why a solve would not either.
    const mode = vscode.workspace.isTrusted ? 'edit' : 'untrusted';
    const outcome = small ? await this.client.request({ kind: 'check', source, mode }, { signal }) : undefined;
    if (signal.aborted) return;
    state.check = undefined;
    if (outcome?.kind === 'refused' || outcome?.kind === 'checked') this.take(document, version, outcome);
    else if (state.shown?.version !== document.version) this.show(document, []);
  }

  private show(document: vscode.TextDocument, issues: Issue[]): void {
    const state = this.states.get(document);
    if (!state || !isProblem(document)) return;
    const findings = locateIssues(sourceOf(document), issues).map((issue) => {
      return { issue, diagnostic: toDiagnostic(document, issue) };
    });
    state.shown = { version: document.version, findings };
    this.collection.set(
      document.uri,
      findings.map(({ diagnostic }) => diagnostic),
    );
  }

  private forget(document: vscode.TextDocument): void {
    this.states.get(document)?.check?.abort();
    if (this.states.delete(document)) this.collection.delete(document.uri);
  }
}

function inputsOf({ objective }: ProblemSpec): string[] {
  const paths = objective.flatMap((term) => {
    const { data, targetData, path } = term as Record<string, unknown>;
    return [data, targetData, path];
  });
  return [...new Set(paths.filter((path) => typeof path === 'string'))];
}

async function bytesOf(files: string[]): Promise<number> {
  const facts = await Promise.all(files.map((file) => stat(file).catch(() => undefined)));
  return facts.reduce((sum, each) => sum + (each?.size ?? 0), 0);
}

function toDiagnostic(document: vscode.TextDocument, { severity, message, place, data }: Issue): vscode.Diagnostic {
  const { Error, Warning } = vscode.DiagnosticSeverity;
  const diagnostic = new vscode.Diagnostic(rangeOf(document, place), message, severity === 'error' ? Error : Warning);
  // The JSON service signs its own with the language's id, in lower case.
  diagnostic.source = 'Subgrad';
  if (data?.line) {
    const file = vscode.Uri.file(data.file);
    const location = new vscode.Location(file, new vscode.Position(data.line - 1, 0));
    const where = `Line ${data.line}${data.column ? `, column ${data.column},` : ''} of ${basename(data.file)}`;
    diagnostic.relatedInformation = [new vscode.DiagnosticRelatedInformation(location, where)];
  }
  return diagnostic;
}
