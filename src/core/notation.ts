// Pieces of a formula, written as plain text and as LaTeX at once.

export type Pair = [text: string, latex: string];

export const tex = String.raw;

export function number(value: number): Pair {
  const [mantissa, exponent] = String(value).split('e');
  const power = `${mantissa === '1' ? '' : tex`${mantissa}\cdot`}10^{${Number(exponent)}}`;
  return [String(value).replace(/^-/, '−'), exponent ? power : mantissa];
}

/** Fills `%` in both forms with the parts, in turn. */
export function fill(text: string, latex: string, ...parts: Pair[]): Pair {
  return [text, latex].map((form, side) => {
    let next = 0;
    return form.replace(/%/g, () => parts[next++][side]);
  }) as Pair;
}

/** A setting that may be a vector: its value if it is a number, and else a symbol. */
export const given = (value: unknown, symbol: string): Pair =>
  typeof value === 'number' ? number(value) : [symbol, symbol];

/** x − center */
export function shifted(x: Pair, center: unknown): Pair {
  if (center === undefined || center === 0) return x;
  if (typeof center === 'number' && center < 0) return fill('% + %', '% + %', x, number(-center));
  return fill('% − %', '% - %', x, given(center, 'c'));
}
