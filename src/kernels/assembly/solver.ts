// What the solver calls. The build declares these exports for TypeScript, in generated/solver.d.ts.
export { describeMover } from './auto/mover';
export { stepBlocks, stepPoints, stepRows } from './auto/passes';
export {
  isSteep,
  lineariseRows,
  rowConjugateCurvatures,
  rowConjugates,
  rowsBytes,
  rowSlopes,
  rowValues,
  tabulateRows,
} from './auto/rows';
export { addBounds } from './cycle/bounds';
export { walk } from './cycle/cycle';
export * from './cycle/describe';
export * from './cycle/entries';
export { addNorms, addParts, componentNorm, sumPart, sumPenalties } from './cycle/pass';
export { canSweep } from './cycle/sweeps';
export { evaluateComponent } from './cycle/terms';
export { factorPanel, solveFactored } from './linalg/cholesky';
export { addBlockCoupling, addGram, gramSpace, panelDepth, scaleGram, widthOf } from './linalg/gram';
export { addExact, addResiduals, addSquares, addTransposed, multiply } from './linalg/products';
export { addScaled } from './linalg/vector';
export * from './random';
export { cutToTotal } from './sets/simplex';
