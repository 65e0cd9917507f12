// What every suite needs: our solver, the peers, and a folder for their data.
import { execFileSync, spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import type { Result } from '../src/core/result';
import type { Term } from '../src/core/problem';
import { loadProblem } from '../src/problem/load';

export interface Row {
  work: string;
  peer: string;
  ours: string;
  theirs: string;
  figure: string;
  target: string;
  met: boolean;
}

export type Suite = () => AsyncGenerator<Row>;

/** A peer or a data set that is not there. The message says how to get it. */
export class Missing extends Error {}

export const REPEATS = 5;
export const root = resolve(__dirname, '..');
export const folder = mkdtempSync(join(tmpdir(), 'subgrad-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
export const repeat = <T>(measure: () => T, times = REPEATS): T[] => Array.from({ length: times }, measure);
export const time = (seconds: number): string =>
  seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${seconds.toPrecision(3)} s`;

/** A row whose figure is how many times faster we are. */
export function speedRow(work: string, peer: string, ours: number, theirs: number, target?: number): Row {
  const ratio = theirs / ours;
  const goal = { target: target ? `${Number(target.toFixed(2))}x` : '', met: ratio >= (target ?? 0) };
  return { work, peer, ours: time(ours), theirs: time(theirs), figure: `${ratio.toFixed(2)}x`, ...goal };
}

export function requireAgreement(work: string, ours: number[], theirs: number[], tolerance: number): void {
  const size = ours.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const apart = ours.reduce((most, value, at) => Math.max(most, Math.abs(value - theirs[at])), 0);
  if (!(apart <= tolerance * size)) throw new Error(`${work}: the answers differ by ${apart / size}.`);
}

export function sharedFile(...parts: string[]): string {
  const file = resolve(root, '../shared', ...parts);
  if (!existsSync(file)) throw new Missing(`${file} is missing: it is public data, kept beside the checkout.`);
  return file;
}

// The tests pin OpenBLAS to a safe, slow kernel on some machines; a peer gets its best.
const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };

function json<T>(program: string, args: string[]): T {
  return JSON.parse(execFileSync(program, args, { env, stdio: 'pipe', encoding: 'utf8', maxBuffer: 2 ** 29 })) as T;
}

function problemFile(problem: object): string {
  const file = join(folder, 'bench.subgrad.json');
  writeFileSync(file, JSON.stringify(problem));
  return file;
}

/** A built command line, and the Node to run it on. */
export interface Product {
  node: string;
  cli: string;
}

export const OURS: Product = { node: process.execPath, cli: join(root, 'dist/cli.js') };

/** In a fresh process, as a user would. */
export const solveWith = ({ node, cli }: Product, problem: object, ...flags: string[]): Result =>
  json(node, [cli, 'solve', problemFile(problem), '--json', ...flags]);

export const solve = (problem: object, ...flags: string[]): Result => solveWith(OURS, problem, ...flags);

/** Loads a problem and makes its runs in a process of its own, to see the time of loading and the peak of memory. */
export function probe(problem: object, solves: boolean): { loading: number; peakBytes: number; sum: number } {
  const outfile = join(folder, 'probe.js');
  if (!existsSync(outfile)) {
    const entryPoints = [join(__dirname, 'probe.ts')];
    buildSync({
      entryPoints,
      outfile,
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
      logLevel: 'error',
    });
  }
  return json(process.execPath, [outfile, problemFile(problem), String(solves)]);
}

const PYTHON = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';

function requirePeer(debian: string, program: string, ...args: string[]): void {
  if (spawnSync(program, args).status !== 0) throw new Missing(`${debian} is missing: apt-get install ${debian}`);
}

export function python<T>(module: string, task: string, ...args: (string | number)[]): T {
  requirePeer(`python3-${module}`, PYTHON, '-c', `import ${module}`);
  return json(PYTHON, [join(__dirname, 'peers/peers.py'), task, folder, ...args.map(String)]);
}

export function r<T>(library: string, ...args: (string | number)[]): T {
  requirePeer(`r-cran-${library}`, 'Rscript', '-e', `library(${library})`);
  return json('Rscript', [join(__dirname, 'peers/peers.R'), library, folder, ...args.map(String)]);
}

export function c<T>(...args: number[]): T {
  requirePeer('gcc', 'gcc', '--version');
  const program = join(folder, 'cycle');
  execFileSync('gcc', ['-O3', '-march=native', '-ffast-math', '-o', program, join(__dirname, 'peers/cycle.c')]);
  return json(program, [folder, ...args.map(String)]);
}

/** Writes the arrays of a term, as we load it, where the peers read them. */
export async function share(spec: object): Promise<Term> {
  const [term] = (await loadProblem({ value: { objective: [spec] }, folder }, { modules: 'run' })).problem.terms;
  const { values, indices, starts, targets, costs, limits, blockStarts, rows, columns } = {
    ...term,
    ...(term.kind === 'loss' ? term.matrix : term.kind === 'choices' ? term.uses : {}),
  } as unknown as Record<string, Float64Array | undefined>;
  for (const [name, array] of Object.entries({ values, indices, starts, targets, costs, limits, blockStarts })) {
    rmSync(join(folder, name), { force: true });
    if (!array) continue;
    const file = openSync(join(folder, name), 'w');
    for (let done = 0; done < array.byteLength;) done += writeSync(file, array, done);
    closeSync(file);
  }
  writeFileSync(join(folder, 'shape'), `${rows} ${columns}\n`);
  return term;
}
