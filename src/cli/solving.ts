// The commands that need a solver process.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { MethodName } from '../core/methods';
import type { Result } from '../core/result';
import { decodeText } from '../data/encoding';
import type { ProblemSource } from '../problem/loaded';
import { bestRun } from '../results/analysis/groups';
import { causeOf } from '../results/errors';
import { describeProblem } from '../results/summary';
import type { SolveRequest } from '../runner/protocol';
import { ask } from './ask';
import { checkOut, deliver, type Delivery } from './deliver';
import { BAD_INPUT, CommandError, FAILURE } from './errors';

interface RunFlags extends Delivery {
  threads?: number;
}

interface SolveFlags extends RunFlags {
  method?: MethodName[];
  start?: string;
  shard?: SolveRequest['shard'];
}

interface ContinueFlags extends RunFlags {
  cycles?: number;
  run?: string[];
  problem?: string;
}

export async function solve(file: string, flags: SolveFlags): Promise<void> {
  const start = flags.start === undefined ? undefined : await readStart(flags.start);
  await solveFile(file, { select: { methods: flags.method }, shard: flags.shard, start }, flags);
}

export async function continueResult(resultFile: string, flags: ContinueFlags): Promise<void> {
  const result = await readResult(resultFile);
  const runs = flags.run?.map((name) => placeOfRun(result, name));
  const file = flags.problem ?? findProblem(result, resultFile);
  await solveFile(file, { resume: { result, runs, cycles: flags.cycles } }, flags);
}

export async function check(file: string, { json }: { json?: boolean }): Promise<void> {
  const { problem } = await ask({ kind: 'check', source: readSource(file), mode: 'trusted' }, 'checked', file);
  console.log(json ? JSON.stringify(problem) : describeProblem(problem));
}

export async function tables(): Promise<void> {
  console.log((await ask({ kind: 'tables' }, 'tabulated')).markdown.trimEnd());
}

async function solveFile(file: string, settings: Partial<SolveRequest>, flags: RunFlags): Promise<void> {
  const source = readSource(file);
  await checkOut(flags.out, [file]);
  const request: SolveRequest = { ...settings, kind: 'solve', source, trusted: true, threads: flags.threads };
  const { result, fault } = await ask(request, 'solved', file);
  await deliver(result, flags);
  if (fault) throw new CommandError(FAILURE, fault);
}

function readSource(given: string): ProblemSource {
  const file = path.resolve(given);
  try {
    return { file, folder: path.dirname(file), text: decodeText(readFileSync(file)) };
  } catch (error) {
    throw new CommandError(BAD_INPUT, `Cannot read ${given}: ${causeOf(error)}.`);
  }
}

/** Loaded only when needed: a plain solve starts sooner without the validator. */
async function readResult(file: string): Promise<Result> {
  return (await import('../results/file')).readResult(file);
}

async function readStart(file: string): Promise<number[]> {
  const point = bestRun(await readResult(file))?.x;
  if (!point?.length)
    throw new CommandError(BAD_INPUT, `${file} has no point to start from: none of its runs got that far.`);
  return point;
}

function placeOfRun({ runs }: Result, name: string): number {
  const place = runs.findIndex((run) => run.name === name);
  if (place >= 0) return place;
  const names = runs.map((run) => `"${run.name}"`).join(', ');
  throw new CommandError(BAD_INPUT, `The result has no run "${name}". Its runs are ${names}.`);
}

/** Where it was solved, or else beside the result: the two may have been moved together, even from another system. */
function findProblem({ provenance: { file } }: Result, resultFile: string): string {
  const places = file ? [file, path.win32.basename(file)] : [];
  const found = places.map((place) => path.resolve(path.dirname(resultFile), place)).find(existsSync);
  if (found) return found;
  const cause = file ? `The problem file ${file} is no longer there` : `${resultFile} names no problem file`;
  throw new CommandError(BAD_INPUT, `${cause}. Say where it is with --problem.`);
}
