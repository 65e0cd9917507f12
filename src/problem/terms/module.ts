import { hashFile } from '../../data/hash';
import { ModuleError } from '../../modules/errors';
import { loadFile, loadObject } from '../../modules/load';
import { ModuleOracle, type ModuleRecipe } from '../../modules/oracle';
import type { Components } from '../../modules/types';
import type { LoadContext } from '../context';
import type { TermOf } from '../schema';
import { commonSettings, type TermDraft } from './context';

type Spec = TermOf<'module'>;

const UNTRUSTED =
  'A module runs JavaScript from this workspace, which is not trusted (Restricted Mode). Trust the workspace to ' +
  'use it; every other term works without that.';

async function findFile(path: string, options: unknown, context: LoadContext): Promise<ModuleRecipe> {
  const read = async (file: string): Promise<{ file: string; hash: string; warnings: [] }> => ({
    file,
    hash: await hashFile(file),
    warnings: [],
  });
  const { file, hash } = await context.read('path', path, read);
  try {
    return { kind: 'module', file, hash, options: structuredClone(options) };
  } catch {
    return context.refuse(['options'], 'The "options" of a file must be plain data. To pass functions, use "module".');
  }
}

async function run(spec: Spec, recipe: ModuleRecipe | undefined, context: LoadContext): Promise<Components> {
  try {
    return await (recipe
      ? loadFile(recipe.file, structuredClone(recipe.options))
      : loadObject(spec.module, spec.options));
  } catch (error) {
    if (error instanceof ModuleError) context.refuse([recipe ? 'path' : 'module'], error.message);
    throw error;
  }
}

export async function draftModule(spec: Spec, context: LoadContext): Promise<TermDraft> {
  if ((spec.path === undefined) === (spec.module === undefined) || typeof spec.module === 'string') {
    context.refuse([], 'Give "path", the JavaScript file; or, from the library, "module", the functions themselves.');
  }
  if (context.options.modules === 'untrusted') context.refuse(['type'], UNTRUSTED);
  const recipe = spec.path === undefined ? undefined : await findFile(spec.path, spec.options, context);
  if (context.options.modules === 'skip') return { size: { variables: 1, exact: false }, build: () => null };
  const own = await run(spec, recipe, context);
  const oracle = new ModuleOracle(own, recipe);
  return {
    size: { variables: oracle.variables, exact: true },
    names: typeof own.variables === 'number' ? undefined : [...own.variables],
    sense: own.sense,
    project: oracle.project,
    build: () => ({ kind: 'oracle', oracle, ...commonSettings(spec) }),
  };
}
