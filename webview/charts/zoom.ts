import type { Range } from '../../src/results/analysis/axis';
import type { Window } from '../../src/results/analysis/plot';

export const ZOOM_HELP =
  'Drag or Ctrl+scroll (⌘ on a Mac) to zoom, Shift+drag to pan, double-click to reset. Keys: + − 0 and the arrows.';

/** For each key, the factor on both spans and the move along x and y, in spans. */
const KEYS: Record<string, [number, number, number]> = {
  '+': [0.7, 0, 0],
  '=': [0.7, 0, 0],
  '-': [1 / 0.7, 0, 0],
  ArrowLeft: [1, -0.15, 0],
  ArrowRight: [1, 0.15, 0],
  ArrowDown: [1, 0, -0.15],
  ArrowUp: [1, 0, 0.15],
};

/** Where a key takes the view; undefined for any other key. */
export function afterKey({ x, y }: Window, key: string): Window | undefined {
  if (!(key in KEYS)) return undefined;
  const [factor, across, up] = KEYS[key];
  const moved = ([low, high]: Range, shift: number): Range => {
    const middle = low + (0.5 + shift) * (high - low);
    return [middle - (factor * (high - low)) / 2, middle + (factor * (high - low)) / 2];
  };
  return { x: moved(x, across), y: moved(y, up) };
}

/** Neither so narrow that rounding shows, nor so wide that it overflows. */
export function isDrawable({ x, y }: Window): boolean {
  return [x, y].every(([low, high]) => high - low > 1e-14 * Math.abs(high) && high - low < 1e305);
}
