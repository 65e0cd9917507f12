// The link to the editor, and the only state that the page keeps: how the result is viewed.
import { type ChartSettings, DEFAULT_CHART } from '../src/results/analysis/convergence';
import type { MeasureName } from '../src/results/analysis/measures';
import type { Window } from '../src/results/analysis/plot';
import type { FromPanel } from './protocol';

export interface Sorting {
  key: string;
  descending: boolean;
}

export interface View extends Omit<ChartSettings, 'measure'> {
  /** Of what is shown. The host reads it after a window reload. */
  id?: string;
  title?: string;
  /** Absent until the user chooses one. */
  measure?: MeasureName;
  /** By figure. A zoom holds only for the axes on which it was made. */
  zooms: Record<string, (Window & { axes: string }) | undefined>;
  sorting?: Sorting;
  /** The name of a run. */
  selected?: string;
  /** The sections that are folded. */
  folded: string[];
}

declare function acquireVsCodeApi(): {
  postMessage(message: FromPanel): void;
  getState(): Partial<View> | undefined;
  setState(view: View): void;
};

const host = acquireVsCodeApi();
const state: View = { ...DEFAULT_CHART, hidden: [], zooms: {}, folded: ['problem'], ...host.getState() };
let listener = (): void => {};

export const view: Readonly<View> = state;

export function post(message: FromPanel): void {
  host.postMessage(message);
}

export function onViewChange(redraw: () => void): void {
  listener = redraw;
}

/** For a change that the caller draws itself. */
export function storeView(change: Partial<View>): void {
  host.setState(Object.assign(state, change));
}

export function changeView(change: Partial<View>): void {
  storeView(change);
  listener();
}

/** Adds the name to the list, or takes it out. */
export function toggle(list: 'hidden' | 'folded', name: string): void {
  const names = state[list];
  changeView({ [list]: names.includes(name) ? names.filter((other) => other !== name) : [...names, name] });
}
