// The models that "New Problem from Data" offers.
import { LOSSES, lossNamed, regulariserNamed, REGULARISERS } from '../../core/functions';
import type { Loss, Parameter, Regulariser } from '../../core/functions/definitions';
import { isClassified } from '../../data/types';

export interface Model {
  name: string;
  summary: string;
  /** What the data term needs besides its features. */
  needs: Loss['targets'] | 'points' | 'nothing';
  type: string;
  formula: string;
  penalty?: { type: string; formula: string };
  /** The one number that it asks for. Its key is in the penalty where the model has one, else in the data term. */
  parameter?: Parameter;
}

function fit({ name, title, summary, targets, adds, parameter }: Loss): Model {
  const where = targets === 'numbers' ? ', where r is the prediction less the target' : '';
  const labels = isClassified(targets) ? '; the label that sorts last is +1' : '';
  return {
    name: title,
    summary,
    needs: targets,
    type: name,
    formula: `Each row adds ${adds}${where}${labels}`,
    parameter,
  };
}

function penalised(model: Model, { name, adds, effect, suggestedWeight }: Regulariser): Model {
  const meaning = `The weight of the penalty: larger gives ${effect}`;
  const parameter = { key: 'weight', meaning, default: 1, suggested: suggestedWeight };
  return { ...model, penalty: { type: name, formula: `weight · ${adds}, the intercept aside` }, parameter };
}

const isClassifier = ({ targets }: Loss): boolean => isClassified(targets);

/** Classes that can be separated have no best classifier, so those come with a ridge. */
export const FITS: Model[] = [
  ...LOSSES.filter((loss) => !isClassifier(loss)).map(fit),
  ...REGULARISERS.map((each) => ({
    ...penalised(fit(lossNamed('squared')), each),
    name: each.title,
    summary: each.summary,
  })),
  ...LOSSES.filter(isClassifier).map((loss) => penalised(fit(loss), regulariserNamed('l2Squared'))),
];

export const LOCATION: Model = {
  name: 'Fermat-Weber point',
  summary: 'The place with the least total distance to all the rows',
  needs: 'points',
  type: 'distance',
  formula: 'Each row adds its distance to x',
};

export const DUALS: Record<'assignment' | 'cover', Model> = {
  assignment: {
    name: 'Assignment bound',
    summary: 'The Lagrangian bound of a generalized assignment problem',
    needs: 'nothing',
    type: 'assignmentDual',
    formula: 'The capacities are relaxed, and each job is a component',
  },
  cover: {
    name: 'Set covering bound',
    summary: 'The Lagrangian bound of a set covering problem',
    needs: 'nothing',
    type: 'setCoverDual',
    formula: 'The rows are relaxed, and each column is a component',
  },
};
