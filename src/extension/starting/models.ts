// The models that "New Problem from Data" offers.

/** The one number that a model asks for. */
export interface Parameter {
  /** The key that it sets: in the penalty where the model has one, else in the data term. */
  key: string;
  meaning: string;
  initial: number;
  /** It lies above 0 and below this. */
  below?: number;
}

export interface Model {
  name: string;
  summary: string;
  /** What the data term needs besides its features. */
  needs: 'numbers' | 'labels' | 'points' | 'nothing';
  type: string;
  formula: string;
  penalty?: { type: 'l1' | 'l2Squared'; formula: string };
  parameter?: Parameter;
}

const RIDGE = {
  penalty: { type: 'l2Squared', formula: 'weight · ‖x‖₂², the intercept aside' },
  parameter: { key: 'weight', meaning: 'The weight of the penalty: larger gives smaller coefficients', initial: 0.5 },
} as const;

const SQUARED = { needs: 'numbers', type: 'squared', formula: 'Each row adds ½(prediction − target)²' } as const;

export const FITS: Model[] = [
  {
    name: 'Least absolute deviations',
    summary: 'Regression on the median, which outliers do not pull',
    needs: 'numbers',
    type: 'absolute',
    formula: 'Each row adds |prediction − target|',
  },
  { name: 'Least squares', summary: 'Ordinary regression', ...SQUARED },
  {
    name: 'Quantile regression',
    summary: 'Regression on any quantile',
    needs: 'numbers',
    type: 'quantile',
    formula: 'Each row adds τ times what the prediction falls short by, or 1 − τ times its excess',
    parameter: { key: 'tau', meaning: 'The quantile τ, between 0 and 1', initial: 0.9, below: 1 },
  },
  {
    name: 'Huber regression',
    summary: 'Least squares for small errors, absolute for large ones',
    needs: 'numbers',
    type: 'huber',
    formula: 'Each row adds ½r² for an error r up to δ, and δ(|r| − δ/2) beyond',
    parameter: {
      key: 'delta',
      meaning: 'δ, the error beyond which a row is an outlier, in the units of the target',
      initial: 1,
    },
  },
  {
    name: 'Lasso',
    summary: 'Least squares that sets needless coefficients to zero',
    ...SQUARED,
    penalty: { type: 'l1', formula: 'weight · ‖x‖₁, the intercept aside' },
    parameter: { key: 'weight', meaning: 'The weight of the penalty: larger gives more zeros', initial: 1 },
  },
  { name: 'Ridge regression', summary: 'Least squares with small coefficients', ...SQUARED, ...RIDGE },
  {
    name: 'Support vector machine',
    summary: 'Separates two classes',
    needs: 'labels',
    type: 'hinge',
    formula: 'Each row adds max(0, 1 − label · prediction); the label that sorts last is +1',
    ...RIDGE,
  },
  {
    name: 'Logistic regression',
    summary: 'The probability of one of two classes',
    needs: 'labels',
    type: 'logistic',
    formula: 'Each row adds log(1 + exp(−label · prediction)); the label that sorts last is +1',
    ...RIDGE,
  },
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
