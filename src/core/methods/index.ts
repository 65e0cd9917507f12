// The registry of methods, in the order in which they are offered and drawn.
import type { Term } from '../problem';
import { auto } from './auto';
import { classic } from './classic';
import type { MethodDefinition } from './definition';
import { incremental } from './incremental';
import { proximal } from './proximal';
import { proximalSubgradient } from './proximal-subgradient';

export const METHODS = [classic, incremental, proximal, proximalSubgradient, auto];

export type MethodName = (typeof METHODS)[number]['name'];

export const METHOD_NAMES: MethodName[] = METHODS.map(({ name }) => name);

export const methodNamed = (name: MethodName): MethodDefinition<MethodName> =>
  METHODS.find((method) => method.name === name)!;

/** Whether a method visits the components one by one, so that their order matters to it. */
export function isComponentwise(name: MethodName): boolean {
  const { published } = methodNamed(name);
  return published !== undefined && 'rule' in published;
}

export function takesProxOf(name: MethodName, { step }: Pick<Term, 'step'>): boolean {
  const proxOf = methodNamed(name).published?.proxOf;
  return proxOf === 'all' || (proxOf === 'byStep' && step === 'proximal');
}
