// Writes a problem's objective and constraint as a formula, with every ½ and weight.
import type { ProblemSummary } from '../core/result';
import { formulaLatex } from '../formula/latex';
import type { ConstraintSpec, ProblemSpec, TermSpec } from './schema';

/** Plain text, and LaTeX. */
type Pair = [string, string];

const tex = String.raw;

function number(value: number): Pair {
  const [mantissa, exponent] = String(value).split('e');
  const power = `${mantissa === '1' ? '' : tex`${mantissa}\cdot`}10^{${Number(exponent)}}`;
  return [String(value).replace(/^-/, '−'), exponent ? power : mantissa];
}

const SPECIAL: Record<string, string> = { '\\': 'textbackslash', '^': 'textasciicircum', '~': 'textasciitilde' };

function verbatim(text: string): Pair {
  const escaped = text.replace(/[\\^~{}$&#_%]/g, (mark) => (SPECIAL[mark] ? `\\${SPECIAL[mark]}{}` : `\\${mark}`));
  return [text, tex`\texttt{${escaped}}`];
}

const LONGEST_FORMULA = 1000;

function typed(formula: string): Pair {
  if (formula.length > LONGEST_FORMULA) return verbatim(`${formula.slice(0, 200)}…`);
  const latex = formulaLatex(formula, { number: (value) => number(value)[1], text: (name) => verbatim(name)[1] });
  return latex === null ? verbatim(formula) : [formula, latex];
}

/** Fills `%` in both forms with the parts, in turn. */
function fill(text: string, latex: string, ...parts: Pair[]): Pair {
  return [text, latex].map((form, side) => {
    let next = 0;
    return form.replace(/%/g, () => parts[next++][side]);
  }) as Pair;
}

const given = (value: unknown, symbol: string): Pair => (typeof value === 'number' ? number(value) : [symbol, symbol]);

function shifted(center: unknown): Pair {
  if (center === undefined || center === 0) return ['x', 'x'];
  if (typeof center === 'number' && center < 0) return fill('x + %', 'x + %', number(-center));
  return fill('x − %', 'x - %', given(center, 'c'));
}

function rowLoss(term: Extract<TermSpec, { rowsPerComponent?: number }>): Pair {
  if (term.type === 'distance') return ['‖x − yᵢ‖₂', tex`\lVert x - y_i\rVert_2`];
  const product: Pair = ['⟨aᵢ, x⟩', tex`\langle a_i, x\rangle`];
  const fit = term.intercept ? fill('% + x₀', '% + x_0', product) : product;
  const residual = fill('% − bᵢ', '% - b_i', fit);
  const margin = term.intercept ? fill('bᵢ(%)', 'b_i(%)', fit) : fill('bᵢ%', 'b_i%', fit);
  switch (term.type) {
    case 'squared':
      return fill('½(%)²', tex`\tfrac12(%)^2`, residual);
    case 'absolute':
      return fill('|%|', tex`\lvert %\rvert`, residual);
    case 'quantile':
      return fill('quantile[τ = %](%)', tex`\operatorname{quantile}_{\tau=%}(%)`, number(term.tau), residual);
    case 'huber':
      return fill('huber[δ = %](%)', tex`\operatorname{huber}_{\delta=%}(%)`, number(term.delta), residual);
    case 'hinge':
      return fill('max(0, 1 − %)', tex`\max(0,\, 1 - %)`, margin);
    case 'logistic':
      return fill('log(1 + exp(−%))', tex`\log(1 + \exp(-%))`, margin);
  }
}

function dualTerm(term: Extract<TermSpec, { type: `${string}Dual` }>): Pair {
  if (term.type === 'setCoverDual') {
    return ['Σᵢ xᵢ + Σⱼ min(0, cⱼ − ⟨aⱼ, x⟩)', tex`\sum_i x_i + \sum_j \min(0,\, c_j - \langle a_j, x\rangle)`];
  }
  const maximises = term.sense === 'max';
  const best: Pair = maximises ? ['max', tex`\max`] : ['min', tex`\min`];
  const signs: Pair[] = [
    ['+', '+'],
    ['−', '-'],
  ];
  const [inner, outer] = maximises ? signs.reverse() : signs;
  const block =
    term.type === 'assignmentDual'
      ? fill('%ᵢ (cᵢⱼ % aᵢⱼxᵢ)', '%_i (c_{ij} % a_{ij}x_i)', best, inner)
      : fill('%ₖ (cⱼₖ % ⟨aⱼₖ, x⟩)', tex`%_k (c_{jk} % \langle a_{jk}, x\rangle)`, best, inner);
  return fill('Σⱼ % % ⟨b, x⟩', tex`\sum_j % % \langle b, x\rangle`, block, outer);
}

const isDual = (term: TermSpec): term is Extract<TermSpec, { type: `${string}Dual` }> => term.type.endsWith('Dual');

function unweighted(term: TermSpec): Pair {
  if (isDual(term)) return dualTerm(term);
  switch (term.type) {
    case 'l1':
      return fill('‖%‖₁', tex`\lVert %\rVert_1`, shifted(term.center));
    case 'l2Squared':
      return fill('‖%‖₂²', tex`\lVert %\rVert_2^2`, shifted(term.center));
    case 'formula':
      return term.data ? fill('Σᵢ (%)', tex`\sum_i (%)`, typed(term.f)) : typed(term.f);
    case 'module':
      return fill('Σᵢ fᵢ(x) [%]', tex`\sum_i f_i(x)\ [%]`, verbatim(term.path ?? 'module'));
    default: {
      const weighted = term.weights !== undefined || (typeof term.data === 'object' && 'weights' in term.data);
      return fill(weighted ? 'Σᵢ wᵢ %' : 'Σᵢ %', weighted ? tex`\sum_i w_i\,%` : tex`\sum_i %`, rowLoss(term));
    }
  }
}

function weighted(term: TermSpec): Pair {
  const body = unweighted(term);
  if (term.weight === undefined || term.weight === 1) return body;
  const isSum = isDual(term) || (term.type === 'formula' && !term.data);
  return fill(isSum ? '% (%)' : '% %', isSum ? tex`%\,(%)` : tex`%\,%`, number(term.weight), body);
}

function condition(set: ConstraintSpec): Pair {
  switch (set.type) {
    case 'nonnegative':
      return ['x ≥ 0', tex`x \ge 0`];
    case 'box': {
      const above = set.lower == null ? (['x', 'x'] as Pair) : fill('% ≤ x', tex`% \le x`, given(set.lower, 'l'));
      return set.upper == null ? above : fill('% ≤ %', tex`% \le %`, above, given(set.upper, 'u'));
    }
    case 'ball':
      return fill('‖%‖₂ ≤ %', tex`\lVert %\rVert_2 \le %`, shifted(set.center), number(set.radius));
    case 'l1Ball':
      return fill('‖%‖₁ ≤ %', tex`\lVert %\rVert_1 \le %`, shifted(set.center), number(set.radius));
    case 'simplex':
      return fill('x ≥ 0, Σⱼ xⱼ = %', tex`x \ge 0,\ \sum_j x_j = %`, number(set.total));
    case 'halfspace':
      return fill('⟨n, x⟩ ≤ %', tex`\langle n, x\rangle \le %`, number(set.offset));
    case 'affine':
      return ['Ax = b', 'Ax = b'];
  }
}

/** The bound of a minimisation is maximised. A module may say so too, which only its `sense` tells. */
export function describeObjective(
  { objective, constraint }: ProblemSpec,
  sense?: 'min' | 'max',
): ProblemSummary['formula'] {
  const maximises = sense
    ? sense === 'max'
    : objective.some((term) => isDual(term) && !('sense' in term && term.sense === 'max'));
  const verb = maximises ? 'maximise' : 'minimise';
  let formula: Pair = [verb, tex`\text{${verb}}\;`];
  for (const [index, term] of objective.entries()) {
    const plus = index === 0 ? '' : '+ ';
    const isPenalty = maximises && !isDual(term) && term.type !== 'module';
    if (!isPenalty) formula = fill(`% ${plus}%`, `% ${plus}%`, formula, weighted(term));
    else formula = fill('% − (%)', '% - (%)', formula, weighted(term));
  }
  const implied = objective.some(isDual) && (!constraint || constraint.type === 'box');
  const conditions = [...(implied ? [{ type: 'nonnegative' as const }] : []), ...(constraint ? [constraint] : [])];
  for (const [index, set] of conditions.entries()) {
    const word = index === 0 ? 'subject to' : 'and';
    formula = fill(`% ${word} %`, tex`%\quad\text{${word}}\;\;%`, formula, condition(set));
  }
  return { text: formula[0], latex: formula[1] };
}
