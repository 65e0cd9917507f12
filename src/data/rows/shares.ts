// Targets that are either two classes, or the share of successes in each row's trials.
import type { Level } from './levels';

export const isShare = (level: Level): level is number => typeof level === 'number' && level >= 0 && level <= 1;

/** A share on the scale of the labels ±1: their mean over the trials. */
export const meanLabel = (share: number): number => 2 * share - 1;

/** Whether targets with these different values could be shares that are not all 0 or 1. */
export const mayBeShares = (levels: Level[]): boolean =>
  levels.every(isShare) && levels.some((level) => level !== 0 && level !== 1);

/** Just two values are classes, whatever they are, unless the rows have weights to stand for trials. */
export const areShares = (levels: Level[], hasWeights: boolean): boolean =>
  mayBeShares(levels) && (levels.length !== 2 || hasWeights);

export function ambiguity(levels: Level[], hasWeights: boolean): string | undefined {
  if (levels.length !== 2 || !mayBeShares(levels)) return undefined;
  const found = `The targets ${levels.join(' and ')} were read as`;
  return hasWeights
    ? `${found} shares, with the weights as trials. If they are two classes, write them as 0 and 1.`
    : `${found} two classes. If they are shares, give the trials as "weights".`;
}
