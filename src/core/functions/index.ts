// The registry of functions, in the order in which they are offered.
import type { Loss, Regulariser } from './definitions';
import { absolute } from './losses/absolute';
import { epsilonInsensitive } from './losses/epsilon-insensitive';
import { hinge } from './losses/hinge';
import { huber } from './losses/huber';
import { logistic } from './losses/logistic';
import { poisson } from './losses/poisson';
import { quantile } from './losses/quantile';
import { squared } from './losses/squared';
import { squaredHinge } from './losses/squared-hinge';
import { groupL2 } from './regularisers/group-l2';
import { l1 } from './regularisers/l1';
import { l2Squared } from './regularisers/l2-squared';

export const LOSSES = [absolute, squared, quantile, huber, epsilonInsensitive, poisson, hinge, squaredHinge, logistic];
export const REGULARISERS = [l1, l2Squared, groupL2];

export type LossName = (typeof LOSSES)[number]['name'];
export type ParameterKey = NonNullable<(typeof LOSSES)[number]['parameter']>['key'];
export type RegulariserName = (typeof REGULARISERS)[number]['name'];

export const lossNamed = (name: LossName): Loss<LossName, ParameterKey> => LOSSES.find((loss) => loss.name === name)!;

export const regulariserNamed = (name: RegulariserName): Regulariser<RegulariserName> =>
  REGULARISERS.find((regulariser) => regulariser.name === name)!;
