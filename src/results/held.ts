// Windows neither replaces nor removes a file that a program has open, and scanners open every new file for a moment.
import { setTimeout } from 'node:timers/promises';

const HELD_CODES = ['EPERM', 'EACCES', 'EBUSY'];
/** Two seconds in all. */
const PAUSES_MS = [10, 20, 40, 80, 150, 300, 400, 500, 500];

/** Elsewhere these codes tell of permissions or a mount, which no wait cures. */
export function isHeld(error: unknown): boolean {
  return process.platform === 'win32' && HELD_CODES.includes((error as NodeJS.ErrnoException).code ?? '');
}

/** Renames or removes a file, and waits briefly for any program that holds it. */
export async function onceReleased(change: () => Promise<void>): Promise<void> {
  for (const pause of PAUSES_MS) {
    try {
      return await change();
    } catch (error) {
      if (!isHeld(error)) throw error;
      await setTimeout(pause);
    }
  }
  return change();
}
