import { createHash } from 'node:crypto';
import { version } from '../../package.json';
import type { RunPlan } from '../core/plan';
import type { Provenance, Result, RunResult } from '../core/result';
import { refuse } from '../problem/errors';
import type { LoadedProblem, ProblemSource } from '../problem/loaded';
import type { Job } from './lane';
import type { SolveRequest } from './protocol';

export type AgendaOptions = Pick<SolveRequest, 'shard' | 'resume' | 'start'> & { source?: ProblemSource };

/** What a solve has to do. */
export interface Agenda {
  /** Of every run of the result, in its order. */
  plans: RunPlan[];
  jobs: Job[];
  /** Runs of an earlier result that stay as they are. */
  kept: RunResult[];
  provenance: Provenance;
}

export function drawUpAgenda(loaded: LoadedProblem, { source, shard, resume, start }: AgendaOptions): Agenda {
  const provenance = withoutUndefined({
    product: `subgrad ${version}`,
    created: new Date().toISOString(),
    file: source?.file,
    text: source && 'text' in source ? source.text : undefined,
    hash: loaded.hash,
    inputs: loaded.inputs,
    start: resume ? resume.result.provenance.start : start,
    shard: resume ? resume.result.provenance.shard : shard && describeShard(shard, loaded.runs),
  });
  if (resume) return { ...continuation(loaded, resume), provenance };
  const plans = shard ? loaded.runs.filter((_, place) => place % shard.count === shard.index - 1) : loaded.runs;
  return { plans, jobs: plans.map((plan) => ({ plan })), kept: [], provenance };
}

/** A program gets the very object that a result file holds. */
function withoutUndefined(provenance: Provenance): Provenance {
  return JSON.parse(JSON.stringify(provenance)) as Provenance;
}

function describeShard({ index, count }: { index: number; count: number }, plans: RunPlan[]): Provenance['shard'] {
  return { index, count, runs: plans.length, plans: createHash('sha256').update(JSON.stringify(plans)).digest('hex') };
}

function continuation(loaded: LoadedProblem, resume: NonNullable<SolveRequest['resume']>): Omit<Agenda, 'provenance'> {
  const { result, runs, cycles } = resume;
  if (result.provenance.hash !== loaded.hash) {
    refuse(
      [],
      `${whatChanged(loaded, result)} changed since this result was made, so it cannot be continued. Solve it again; you can start from this solution.`,
    );
  }
  const chosen = result.runs.filter((run, place) => (runs?.includes(place) ?? true) && canGoOn(run));
  if (chosen.length === 0)
    refuse([], 'There is nothing to continue: only a run that was stopped, or ended at a limit, can go on.');
  const jobs = new Map(chosen.map((run) => [run, continuedJob(run, cycles)]));
  return {
    plans: result.runs.map((run) => jobs.get(run)?.plan ?? run.settings),
    jobs: [...jobs.values()],
    kept: result.runs.filter((run) => !jobs.has(run)),
  };
}

function canGoOn({ status }: RunResult): boolean {
  return ['cycleLimit', 'timeLimit', 'cancelled', 'failed'].includes(status);
}

/** Unless told how far, a run goes on to its cycle limit, or as far again if it has met that. */
function continuedJob(run: RunResult, more?: number): Job {
  const limit = run.settings.stop.cycles;
  const extra = more ?? (limit !== undefined && run.cycles >= limit ? Math.max(1, run.cycles) : undefined);
  const stop = extra === undefined ? run.settings.stop : { ...run.settings.stop, cycles: run.cycles + extra };
  return { plan: { ...run.settings, stop }, resume: run.x.length > 0 ? run : undefined };
}

function whatChanged({ inputs }: LoadedProblem, { provenance }: Result): string {
  const changed = inputs.find(({ path, hash }) =>
    provenance.inputs.some((old) => old.path === path && old.hash !== hash),
  );
  return changed ? `${changed.path} has` : 'The problem has';
}
