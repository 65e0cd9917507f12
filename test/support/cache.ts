// Programs that the tests fetch from npm. They are large, so they are kept between runs.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { npmCommand } from '../../scripts/setup';

export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'subgrad');
export const INSTALL = ['install', '--omit=dev', '--ignore-scripts', '--no-audit', '--no-fund'];

/** Fills a folder of the cache on the first call. It gets its name last, so a broken install never passes for whole. */
export function cached(name: string, fill: (folder: string) => void): string {
  const home = join(CACHE, name);
  if (existsSync(home)) return home;
  console.log(`Installing ${name} into ${CACHE}, once.`);
  mkdirSync(CACHE, { recursive: true });
  const staging = mkdtempSync(join(CACHE, 'partial-'));
  try {
    writeFileSync(join(staging, 'package.json'), '{ "private": true }\n');
    fill(staging);
    if (!existsSync(home)) renameSync(staging, home);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return home;
}

/** Tries again, since a registry may drop a connection in a large download. */
export function npm(cwd: string, args: string[], env: NodeJS.ProcessEnv = {}, tries = 3): string {
  const [program, words] = npmCommand(...args) as [string, string[]];
  try {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 1 << 26 };
    return execFileSync(program, words, { ...options, stdio: 'pipe', encoding: 'utf8' });
  } catch (error) {
    if (tries === 1) throw error;
    console.log(`npm ${args[0]} failed in ${cwd}; trying again.`);
    return npm(cwd, args, env, tries - 1);
  }
}
