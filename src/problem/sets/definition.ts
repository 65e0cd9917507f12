// What the schema, the formula and the snippets know of a set, and how it is brought into the core's standard form.
import type * as z from 'zod';
import type { Pair } from '../../core/notation';
import type { ConvexSet } from '../../core/sets/set';
import type { LoadContext } from '../context';
import type { VectorMaker } from '../vectors';

export interface SetTools {
  /** How many variables the set is on. */
  variables: number;
  names: string[];
  /** For a message: where that number comes from. */
  expected: string;
  vector: VectorMaker;
  context: LoadContext;
  /** A set of these variables with no more than the parts that are given. */
  create(parts?: Partial<ConvexSet>): ConvexSet;
}

export interface SetDefinition<Name extends string = string, Shape extends z.ZodRawShape = z.ZodRawShape> {
  name: Name;
  meaning: string;
  settings: Shape;
  /** Its settings in a snippet. */
  snippet?: string;
  formula(spec: z.output<z.ZodObject<Shape>>, x: Pair): Pair;
  /** Those of its settings that, if they are lists, tell how many variables there are. */
  vectors?(spec: z.output<z.ZodObject<Shape>>): unknown[];
  /** Refuses a set that is empty. */
  build(spec: z.output<z.ZodObject<Shape>>, tools: SetTools): ConvexSet | Promise<ConvexSet>;
}

export const defineSet = <Name extends string, Shape extends z.ZodRawShape>(
  set: SetDefinition<Name, Shape>,
): SetDefinition<Name, Shape> => set;
