// What some tests need of the system, and not every system has.
import { existsSync, lstatSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../../scripts/setup';
import { findChromium } from './chromium';

/** Windows lets only administrators, and those in its developer mode, make them. */
function canLink(): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'subgrad-link-'));
  try {
    symlinkSync(join(folder, 'target'), join(folder, 'link'), 'file');
    return lstatSync(join(folder, 'link')).isSymbolicLink();
  } catch {
    return false;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const isPosix = () => process.platform !== 'win32';
const NODE_BUILDS = /^((linux|darwin)-(x64|arm64)|win32-x64)$/;

const NEEDS = {
  'POSIX signals': isPosix,
  'POSIX permissions': isPosix,
  'a POSIX shell': isPosix,
  'symbolic links': canLink,
  'GNU parallel': () => isPosix() && findProgram('parallel'),
  Chromium: findChromium,
  // Those for Linux need glibc.
  'builds of other Nodes': () =>
    NODE_BUILDS.test(`${process.platform}-${process.arch}`) && !existsSync('/etc/alpine-release'),
};

/** For `skipIf`, and says why. In CI nothing is skipped for it: the tests run, and fail. */
export function lacks(need: keyof typeof NEEDS): boolean {
  if (process.env.CI || NEEDS[need]()) return false;
  console.log(`This system lacks ${need}, so the tests that need that are skipped.`);
  return true;
}
