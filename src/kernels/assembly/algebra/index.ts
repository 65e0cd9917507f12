// The linear algebra and the incremental passes of `auto`.
export { addScaled, addExact, addResiduals, addSquares, addTransposed, multiply } from './products';
export { addBlockCoupling, addGram, scaleGram } from './gram';
export { factorPanel, solveFactored } from './cholesky';
export { shuffle, stepBlocks, stepPoints, stepRows } from './passes';
