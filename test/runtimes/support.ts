import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import type { Result } from '../../src/core/result';
import { dist, startProgram } from '../runner/support';

/** In another process, since vitest gives up on a worker that a long download keeps from answering. */
export async function fetchNode(age: 'oldest' | 'newest'): Promise<string> {
  const args = ['--require', 'tsx/cjs', '--print', `require('../support/runtimes.ts').${age}Node()`];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: __dirname });
  return stdout.trim().split('\n').at(-1)!;
}

/** Runs a script, which must succeed with nothing on standard error, not even a warning of Node's. */
export async function quietly(node: string, folder: string, ...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await startProgram(folder, node, args).ended;
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

export function subgrad(node: string, folder: string, ...args: string[]): Promise<string> {
  return quietly(node, folder, dist('cli.js'), ...args);
}

export async function resultOf(node: string, folder: string, ...args: string[]): Promise<Result> {
  return JSON.parse(await subgrad(node, folder, ...args, '--json'));
}
