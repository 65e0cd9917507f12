import { spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import type { Result } from '../../src/core/result';

export const dist = (file: string) => path.resolve(__dirname, '../../dist', file);

/** A folder for one test. Its name has a space and accents, so that every test also tries those. */
export function tempFolder(files: Record<string, string | Uint8Array | object> = {}) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'subgrad ação #1 ')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, content] of Object.entries(files)) {
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    fs.writeFileSync(path.join(folder, name), raw ? content : JSON.stringify(content));
  }
  return folder;
}

/** A folder in which programs find the library by its name. It is copied, as not every disk can hold a link. */
export function folderWithLibrary(files: Record<string, string>) {
  const folder = tempFolder(files);
  const target = path.join(folder, 'node_modules', 'subgrad', 'dist');
  fs.mkdirSync(target, { recursive: true });
  for (const file of ['../package.json', 'library.js', 'thread.js']) {
    fs.copyFileSync(dist(file), path.join(target, file));
  }
  return folder;
}

/** Σ|x − bᵢ|: the median is 2, where the sum is 2 + 1 + 0 + 5 + 8 = 16. */
export const median = {
  objective: [{ type: 'absolute', data: { A: [[1], [1], [1], [1], [1]], b: [0, 1, 2, 7, 10] } }],
};

export const regression = (rows: number, variables: number) => ({
  objective: [{ type: 'absolute', data: { generate: 'regression', rows, variables } }],
});

export const ENDLESS = { cycles: 1e15 };

/** A module for Σ|x − i| over i = 0…4, whose minimum is 6. `hook` runs first in every evaluation. */
export const moduleWith = (hook = '', top = '') => `
  ${top}
  let calls = 0;
  module.exports = {
    variables: 1,
    components: 5,
    evaluate(i, x) {
      calls++;
      ${hook}
      return { value: Math.abs(x[0] - i), subgradient: [Math.sign(x[0] - i)] };
    },
  };`;

export const moduleTerm = { type: 'module', path: 'own.cjs' };

/** A result less what differs from one solve to the next. */
export function timeless(result: Result) {
  const varying = ['seconds', 'threads', 'created'];
  return JSON.parse(JSON.stringify(result, (key, value) => (varying.includes(key) ? undefined : value)));
}

export function startProgram(cwd: string, command: string, args: string[], options = {}) {
  const child = spawn(command, args, { cwd, ...options });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = new Promise<typeof output & { code: number | null }>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => resolve({ ...output, code }));
  });
  const said = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((resolve) => {
      const look = () => pattern.test(output.stderr) && resolve(pattern.exec(output.stderr)!);
      child.stderr.on('data', look);
      look();
    });
  return { child, ended, said };
}

export const startCli = (cwd: string, args: string[], options = {}) =>
  startProgram(cwd, process.execPath, [dist('cli.js'), ...args], options);

export const cli = (cwd: string, ...args: string[]) => startCli(cwd, args).ended;

export async function cliJson(cwd: string, ...args: string[]): Promise<Result> {
  const { code, stdout, stderr } = await cli(cwd, ...args, '--json');
  if (code !== 0) throw new Error(`exit ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

/** A process that has ended, but that nobody has collected, still answers to its id. */
export function isAlive(pid: number) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** What is said of a solver process that was killed from outside. Windows tells its parent of no signal. */
export const KILLED =
  process.platform === 'win32' ? /ended unexpectedly \(exit code 1\).*are kept/ : /was killed.*memory.*are kept/;

/** For `vi.waitFor`: the limit only catches a hang. */
export const PATIENTLY = { timeout: 100_000, interval: 20 };
