import type { Group } from './groups';

/** Okabe and Ito's colour-blind safe hues, darkened for light backgrounds and brightened for dark ones. */
export const PALETTES = {
  light: ['#d55e00', '#0072b2', '#008a65', '#b85c94', '#b58000', '#3d9bd1', '#555555', '#5b3fa8'],
  dark: ['#f5923e', '#56b4e9', '#2fc79b', '#e096c0', '#f0e442', '#4f86e8', '#c8c8c8', '#b79cff'],
};

const COLOURS = PALETTES.light.length;
const OF_METHOD = { classic: 0, incremental: 1, auto: 2, proximal: 3, proximalSubgradient: 4 };
const DASHES = [[], [7, 3], [10, 3, 2, 3], [4, 4], [14, 4], [10, 3, 2, 3, 2, 3], [4, 2, 4, 7]];

export const DOTTED = [1.5, 3];
export const SHORT_DASHES = [3, 2];

/**
 * A colour for each group, from its plan alone, so that it survives hiding, sorting and running again. A method has
 * its own colour where that is free, and a swept value has the same colour under every method.
 */
export function coloursOf(groups: Group[]): Map<string, number> {
  const sweptValue = ({ runs }: Group): string | undefined => JSON.stringify(runs[0]?.settings.sweep);
  const colours = new Map<string, number>();
  const uses = new Array<number>(COLOURS).fill(0);
  const take = (wanted?: number): number => {
    const colour = wanted !== undefined && uses[wanted] === 0 ? wanted : uses.indexOf(Math.min(...uses));
    uses[colour]++;
    return colour;
  };
  for (const [method, colour] of Object.entries(OF_METHOD)) {
    const first = groups.find((group) => group.method === method && !sweptValue(group));
    if (first) colours.set(first.name, take(colour));
  }
  const ofValue = new Map<string, number>();
  for (const group of groups.filter(({ name }) => !colours.has(name))) {
    const value = sweptValue(group) ?? group.name;
    if (!ofValue.has(value)) ofValue.set(value, take());
    colours.set(group.name, ofValue.get(value)!);
  }
  return colours;
}

/** Tells apart the lines of one plot that share a colour. */
export function dashesFor(colours: number[]): number[][] {
  const uses = new Array<number>(COLOURS).fill(0);
  return colours.map((colour) => DASHES[uses[colour]++ % DASHES.length]);
}
