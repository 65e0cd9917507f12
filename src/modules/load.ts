import { MAX_ROWS, MAX_VARIABLES } from '../data/limits';
import { nearestName } from '../data/names';
import { activity, OUTSIDE_COMPONENTS } from './activity';
import { describeThrown, describeValue, ModuleError } from './errors';
import { runAfresh } from './fresh';
import type { Components } from './types';

const FUNCTIONS = ['value', 'subgradient', 'evaluate', 'prox', 'epsilonSubgradient', 'project'] as const;

/** Runs the file as it is now, in either module system. Throws ModuleError. */
export function loadFile(file: string, options: unknown): Promise<Components> {
  return make(file, options, () => runAfresh(file));
}

/** For components, or a factory of them, that a program hands over. */
export function loadObject(given: unknown, options: unknown): Promise<Components> {
  return make(undefined, options, async () => (given as { default?: unknown } | null)?.default ?? given);
}

async function make(file: string | undefined, options: unknown, read: () => Promise<unknown>): Promise<Components> {
  let made: unknown;
  activity.enter(OUTSIDE_COMPONENTS);
  try {
    made = await read();
    if (typeof made === 'function') made = await made(options === undefined ? {} : options);
  } catch (error) {
    const thrown = describeThrown(error, file);
    const cure = file && cureFor(thrown);
    const cause = cure ? `${thrown.replace(/\.?\s*$/, '')}. ${cure}` : thrown;
    throw new ModuleError(`The module could not be loaded: ${cause}`);
  } finally {
    activity.leave();
  }
  return validated(made);
}

function cureFor(thrown: string): string {
  if (/ES module|token 'export'|import statement/.test(thrown)) {
    return 'Name the file .mjs if it uses export, or .cjs if it uses module.exports.';
  }
  // Node does not say where the syntax error of an ES module lies.
  return /^SyntaxError(?!.*\(line \d+\)$)/.test(thrown) ? '"node --check" on the file shows where.' : '';
}

function validated(made: unknown): Components {
  if (typeof made !== 'object' || made === null) {
    throw new ModuleError(
      `The module must give an object, or a function that returns one. It gave ${describeValue(made)}.`,
    );
  }
  const given = made as Record<string, unknown>;
  const demand = (key: string, holds: boolean, wanted: string): void => {
    if (holds) return;
    const misspelt =
      given[key] === undefined &&
      nearestName(
        key,
        Object.keys(given).filter((other) => other !== key),
      );
    const found = misspelt ? `It has "${misspelt}" instead.` : `It gives ${describeValue(given[key])}.`;
    throw new ModuleError(`The module must export "${key}": ${wanted}. ${found}`);
  };
  const { variables, components = 1, sense = 'min' } = given;
  const isCount = (count: unknown, most: number): boolean =>
    Number.isInteger(count) && Number(count) >= 1 && Number(count) <= most;
  const named = Array.isArray(variables) && variables.every((name) => typeof name === 'string');
  demand(
    'variables',
    isCount(named ? variables.length : variables, MAX_VARIABLES),
    `a count from 1 to ${MAX_VARIABLES}, or a list of names`,
  );
  demand('components', isCount(components, MAX_ROWS), `a count from 1 to ${MAX_ROWS}`);
  demand('sense', sense === 'min' || sense === 'max', '"min" or "max"');
  for (const key of FUNCTIONS) {
    const needed = (key === 'value' || key === 'subgradient') && !given.evaluate;
    if (needed || given[key] !== undefined) demand(key, typeof given[key] === 'function', 'a function');
  }
  return made as Components;
}
