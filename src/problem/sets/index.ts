// The registry of sets, in the order in which they are offered.
import { affine } from './affine';
import { ball, l1Ball } from './balls';
import { box, nonnegative } from './box';
import type { SetDefinition } from './definition';
import { halfspace } from './halfspace';
import { linear } from './linear';
import { simplex } from './simplex';

export const SETS = [nonnegative, box, ball, l1Ball, simplex, halfspace, affine, linear];

export type SetName = (typeof SETS)[number]['name'];

export const setNamed = (name: SetName): SetDefinition => SETS.find((set) => set.name === name) as SetDefinition;
