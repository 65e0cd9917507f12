import path from 'node:path';
import type { Result } from '../core/result';
import { DataError } from '../data/errors';
import { previewFile } from '../data/read';
import { ProblemError } from '../problem/errors';
import { loadProblem } from '../problem/load';
import type { LoadedProblem, ProblemSource } from '../problem/loaded';
import type { LoadOptions } from '../problem/options';
import { locateIssues } from '../problem/parse';
import type { SolveEvent } from '../results/events';
import { TABLES } from '../tables/published';
import { reproduceTables } from '../tables/reproduce';
import { findCounterexamples } from './check-modules';
import type { Outcome, Request, SolveRequest } from './protocol';
import { solveProblem } from './solver';
import { messageOf } from './spawn';
import type { StopFlag } from './stop';

/** What the solver process gives a request to work with. `signal` follows `stop`, when the event loop next turns. */
export interface Surroundings {
  onEvent(event: SolveEvent): void;
  stop: StopFlag;
  signal: AbortSignal;
  threadScript: string;
}

const CHECK_MODULES = { edit: 'skip', trusted: 'run', untrusted: 'untrusted' } as const;
const LOADING_EVENT_MS = 50;

export async function answer(request: Request, around: Surroundings): Promise<Outcome> {
  try {
    return await attempt(request, around);
  } catch (error) {
    if (around.stop.raised) return { kind: 'cancelled' };
    if (error instanceof ProblemError) return { kind: 'refused', issues: error.issues };
    if (error instanceof DataError && request.kind === 'preview') {
      const data = { file: request.file, line: error.fault.line, column: error.fault.column };
      return { kind: 'refused', issues: [{ severity: 'error', message: error.message, path: [], data }] };
    }
    return { kind: 'failed', message: messageOf(error) };
  }
}

async function attempt(request: Request, around: Surroundings): Promise<Outcome> {
  switch (request.kind) {
    case 'solve':
      return { kind: 'solved', result: await solve(request, around) };
    case 'check': {
      const loaded = await load(request.source, { modules: CHECK_MODULES[request.mode] }, around);
      const wrong = findCounterexamples(loaded);
      if (wrong.length > 0) return { kind: 'refused', issues: locateIssues(request.source, wrong) };
      return { kind: 'checked', problem: loaded.summary, warnings: loaded.warnings };
    }
    case 'preview':
      return { kind: 'previewed', preview: await previewFile(request.file, request.settings) };
    case 'tables':
      return { kind: 'tabulated', markdown: await tabulate(around) };
  }
}

async function solve(request: SolveRequest, around: Surroundings): Promise<Result> {
  const { source, select, trusted, threads, shard, resume, start } = request;
  const loaded = await load(source, { modules: trusted ? 'run' : 'untrusted', select }, around);
  return solveProblem(loaded, { ...around, source, threads, shard, resume, start });
}

function tabulate(around: Surroundings): Promise<string> {
  const onProgress = (table: string, fraction: number): void => around.onEvent({ kind: 'tabulating', table, fraction });
  return reproduceTables((value) => solveQuietly(value, around), TABLES, onProgress);
}

/** A table with runs that were cut short would mislead, so Stop gives none. */
async function solveQuietly(value: object, around: Surroundings): Promise<Result> {
  const source = { folder: path.dirname(around.threadScript), value };
  const result = await solve({ kind: 'solve', source, trusted: false }, { ...around, onEvent: () => undefined });
  if (around.stop.raised) throw new Error('Stopped.');
  return result;
}

function load(source: ProblemSource, options: LoadOptions, { onEvent, signal }: Surroundings): Promise<LoadedProblem> {
  let due = 0;
  const onProgress = (file: string, fraction: number): void => {
    if (performance.now() < due) return;
    due = performance.now() + LOADING_EVENT_MS;
    onEvent({ kind: 'loading', file, fraction });
  };
  return loadProblem(source, { ...options, onProgress, signal });
}
