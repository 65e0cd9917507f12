import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** A path in the folder of public data that may lie beside the checkout. */
export const shared = (...parts: string[]) => resolve(__dirname, '../../../shared', ...parts);

/** For `describe.skipIf(!hasShared)`; say in the suite's name that it needs ../shared. */
export const hasShared = existsSync(shared('data'));
