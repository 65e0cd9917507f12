// Finds the variables that a setting names.
import { findName } from '../data/names';
import type { Indicators } from '../data/types';
import type { LoadContext } from './context';
import type { KeyPath } from './errors';
import { unknownName } from './explain';

/** By name, or by number from 1. The name of a text column stands for all its indicators. */
export type VariableRef = string | number;

/** So many names are listed where none is near. */
const NAMES_SHOWN = 20;

export class VariableFinder {
  private known: Map<string, number[]> | undefined;

  constructor(
    readonly names: string[],
    readonly indicators: Indicators[],
  ) {}

  find(ref: VariableRef, path: KeyPath, context: LoadContext, onKey = false): number[] {
    const { length } = this.names;
    const named = typeof ref === 'string' ? this.named(ref) : undefined;
    if (named) return named;
    // A key is always text, also where it is a number.
    const number = typeof ref === 'number' ? ref : onKey && /^\d+$/.test(ref) ? Number(ref) : undefined;
    if (number === undefined) {
      const { message, fix } = unknownName('variable', String(ref), [...this.known!.keys()], [], NAMES_SHOWN);
      return context.refuse(path, message, { fix, onKey });
    }
    if (number >= 1 && number <= length) return [number - 1];
    return context.refuse(path, `There is no variable ${number}. Give a number from 1 to ${length}.`, { onKey });
  }

  /** The variables of a list, in its order. None may be in `taken`, to which they are added. */
  findAll(refs: VariableRef[], path: KeyPath, context: LoadContext, taken = new Set<number>()): number[] {
    return refs.flatMap((ref, at) => {
      const found = this.find(ref, [...path, at], context);
      for (const j of found) {
        if (taken.has(j)) context.refuse([...path, at], `"${this.names[j]}" is listed twice. List each variable once.`);
        taken.add(j);
      }
      return found;
    });
  }

  private named(name: string): number[] | undefined {
    const known = (this.known ??= new Map([
      ...this.indicators.map(({ column, variables }) => [column, variables] as const),
      ...this.names.map((own, j): [string, number[]] => [own, [j]]),
    ]));
    if (known.has(name)) return known.get(name);
    const names = [...known.keys()];
    return known.get(names[findName(names, name)]);
  }
}
