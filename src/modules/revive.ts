import type { Oracle } from '../core/oracle';
import { hashFile } from '../data/hash';
import { FormulaOracle, type FormulaRecipe } from '../formula/oracle';
import type { Arena } from '../kernels/arena';
import { ModuleError } from './errors';
import { loadFile } from './load';
import { ModuleOracle, type ModuleRecipe } from './oracle';

/** Makes on this thread the oracle that has this `recipe` on another. */
export async function reviveOracle(given: unknown, arena: Arena): Promise<Oracle> {
  const recipe = given as FormulaRecipe | ModuleRecipe;
  if (recipe.kind === 'formula') return new FormulaOracle(recipe, arena);
  if ((await hashFile(recipe.file)) !== recipe.hash) {
    throw new ModuleError(`${recipe.file} changed while the problem was being solved. Solve it again.`);
  }
  return new ModuleOracle(await loadFile(recipe.file, structuredClone(recipe.options)), recipe);
}
