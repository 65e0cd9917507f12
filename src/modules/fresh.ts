// Runs a file as it is now, past Node's caches.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';

/** The default export of a file in either module system, or else all of its exports. */
export async function runAfresh(file: string): Promise<unknown> {
  const exported = isCommonJs(file) ? requireAfresh(file) : await importAfresh(file);
  return (exported as { default?: unknown } | null | undefined)?.default ?? exported;
}

/** Trying `require` would not tell: newer Nodes let it run an ES module, and then keep that for ever. */
function isCommonJs(file: string): boolean {
  if (extname(file) !== '.js') return extname(file) === '.cjs';
  try {
    compileFunction(readFileSync(file, 'utf8'));
    return true;
  } catch {
    return false;
  }
}

/** Not by `import`: from Node 24 on, a file that was dropped from the cache may then be required as an empty object. */
function requireAfresh(file: string): unknown {
  const require = createRequire(file);
  forget(require.cache, require.resolve(file));
  return require(file);
}

/** Node keeps each ES module for ever, by its address. */
async function importAfresh(file: string): Promise<unknown> {
  const exported = await import(/* @vite-ignore */ `${pathToFileURL(file).href}?${randomUUID()}`);
  return exported.default ?? exported;
}

/** Drops a CommonJS file from the cache, with the user's own files that it required. */
function forget(cache: NodeJS.Require['cache'], file: string): void {
  const children = cache[file]?.children ?? [];
  delete cache[file];
  for (const { filename } of children) if (!filename.includes('node_modules')) forget(cache, filename);
}
