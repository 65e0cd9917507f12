import * as z from 'zod';
import { listOf, nonnegative, numberOrVector, settings, vector } from './common';

const isBound = (entry: unknown): boolean => entry === null || (typeof entry === 'number' && !Number.isNaN(entry));
const bounds = z.union([
  z.number(),
  z.null(),
  listOf<number | null>(isBound, 'a number, or null for no bound', { type: ['number', 'null'] }),
]);
const ball = {
  center: numberOrVector.optional().describe('A number or a vector. Default 0.'),
  radius: nonnegative.default(1),
};

export const constraint = z.discriminatedUnion('type', [
  settings({ type: z.literal('nonnegative').describe('x ≥ 0') }),
  settings({
    type: z.literal('box').describe('lower ≤ x ≤ upper'),
    lower: bounds.optional().describe('A number or a vector; null for no bound.'),
    upper: bounds.optional().describe('A number or a vector; null for no bound.'),
  }),
  settings({ type: z.literal('ball').describe('‖x − center‖₂ ≤ radius'), ...ball }),
  settings({ type: z.literal('l1Ball').describe('‖x − center‖₁ ≤ radius'), ...ball }),
  settings({ type: z.literal('simplex').describe('x ≥ 0 and Σx = total'), total: nonnegative.default(1) }),
  settings({ type: z.literal('halfspace').describe('⟨normal, x⟩ ≤ offset'), normal: vector, offset: z.number() }),
  settings({ type: z.literal('affine').describe('Ax = b'), A: z.array(vector).min(1), b: vector }),
]);
