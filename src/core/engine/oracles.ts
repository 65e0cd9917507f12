import type { Oracle } from '../oracle';
import type { PlacedTerm } from './image';

/** How many components are handed to an oracle between two polls. One of a user's may take any time. */
export function oracleSlice(oracle: Oracle): number {
  return oracle.usersCode ? 8 : 1024;
}

/** The ε for the oracle of a component, before its weight. As in the kernels, what it carries takes half. */
export function oracleEpsilon({ term, carried }: PlacedTerm, epsilon: number): number {
  return (carried.length > 0 ? epsilon / 2 : epsilon) / term.weight;
}
