import { basename } from 'node:path';
import type { Oracle } from '../core/oracle';
import { activity, OUTSIDE_COMPONENTS } from './activity';
import { describePoint, describeThrown, describeValue, ModuleError } from './errors';
import type { Components } from './types';

export interface ModuleRecipe {
  kind: 'module';
  file: string;
  hash: string;
  options: unknown;
}

/** Beyond this, a NaN comes from a run that is diverging, and is no fault of the module's. */
const HUGE = 1e100;

/** The user's functions as a minimisation. They see only a copy of x, and all that they return is checked. */
export class ModuleOracle implements Oracle {
  readonly convex = true;
  readonly usersCode = true;
  readonly components: number;
  readonly variables: number;
  /** −1 where the module maximises. */
  readonly sign: number;
  readonly prox: Oracle['prox'];
  readonly epsilonSubgradient: Oracle['epsilonSubgradient'];
  readonly project: ((x: Float64Array) => void) | undefined;
  private readonly lent: Float64Array;
  /** The call that is being made, or was made last. */
  private current = { name: '', component: 0, x: new Float64Array(0) as Float64Array };

  constructor(
    private readonly own: Components,
    readonly recipe?: ModuleRecipe,
  ) {
    this.components = own.components ?? 1;
    this.variables = typeof own.variables === 'number' ? own.variables : own.variables.length;
    this.sign = own.sense === 'max' ? -1 : 1;
    this.lent = new Float64Array(this.variables);
    if (own.prox) this.prox = (i, x, step) => x.set(this.vector(this.call('prox', i, x, step)));
    if (own.project) this.project = (x) => x.set(this.vector(this.call('project', OUTSIDE_COMPONENTS, x)));
    if (own.epsilonSubgradient) {
      this.epsilonSubgradient = (i, x, epsilon, g, scale) =>
        this.add(this.call('epsilonSubgradient', i, x, epsilon), g, scale);
    }
  }

  evaluate(i: number, x: Float64Array, g: Float64Array | null, scale: number): number {
    const { own } = this;
    const together = own.evaluate && !(own.value && (!g || own.subgradient));
    const both = together ? this.pair(this.call('evaluate', i, x)) : undefined;
    const value = this.number(both ? both.value : this.call('value', i, x));
    if (g && value < Infinity) this.add(both ? both.subgradient : this.call('subgradient', i, x), g, scale);
    return value;
  }

  evaluateRange(first: number, end: number, x: Float64Array, g: Float64Array | null, scale: number): number {
    let sum = 0;
    for (let i = first; i < end; i++) sum += this.evaluate(i, x, g, scale);
    return sum;
  }

  private call(
    name: Exclude<keyof Components, 'variables' | 'components' | 'sense'>,
    i: number,
    x: Float64Array,
    setting?: number,
  ): unknown {
    const { own, lent, current } = this;
    current.name = name;
    current.component = i;
    current.x = x;
    lent.set(x);
    let returned: unknown;
    activity.enter(i);
    try {
      returned = name === 'project' ? own.project!(lent) : own[name]!(i, lent, setting!);
    } catch (error) {
      this.fail(`threw ${describeThrown(error, this.recipe?.file)}`);
    } finally {
      activity.leave();
    }
    // Left alone, its rejection would end the process before the message is out.
    if (returned instanceof Promise) returned.catch(() => {});
    if (name === 'prox' || name === 'project') return returned;
    for (let j = 0; j < x.length; j++) {
      if (!Object.is(lent[j], x[j])) this.fail(`changed x[${j}]`, 'Work on a copy, such as x.slice().');
    }
    return returned;
  }

  private pair(returned: unknown): { value: unknown; subgradient?: unknown } {
    if (typeof returned === 'object' && returned !== null && 'value' in returned) return returned;
    return this.fail(`returned ${describeValue(returned)}`, 'It must return { value, subgradient }.');
  }

  private number(returned: unknown): number {
    if (typeof returned === 'number' && this.sign * returned > -Infinity) return this.sign * returned;
    if (typeof returned === 'number' && this.isDiverging()) return Infinity;
    const cure = `A value must be a finite number, or ${this.sign * Infinity} outside the domain.`;
    return this.fail(`returned ${describeValue(returned)}`, cure);
  }

  private vector(returned: unknown): ArrayLike<number> {
    const list = returned as ArrayLike<number>;
    if (typeof returned !== 'object' || list?.length !== this.variables) {
      this.fail(
        `returned ${describeValue(returned)}`,
        `It must give a list of ${this.variables}: a number for each variable.`,
      );
    }
    for (let j = 0; j < list.length; j++) {
      if (Number.isFinite(list[j])) continue;
      if (this.isDiverging()) break;
      this.fail(`returned ${describeValue(list[j])} in entry ${j}`, 'Every entry must be a finite number.');
    }
    return list;
  }

  private add(returned: unknown, g: Float64Array, scale: number): void {
    const list = this.vector(returned);
    for (let j = 0; j < list.length; j++) g[j] += this.sign * scale * list[j];
  }

  private isDiverging(): boolean {
    return this.current.x.some((entry) => !(Math.abs(entry) < HUGE));
  }

  private fail(fault: string, cure = ''): never {
    const { name, component, x } = this.current;
    const module = this.recipe ? basename(this.recipe.file) : 'the module';
    const place = component === OUTSIDE_COMPONENTS ? module : `component ${component} of ${module}`;
    throw new ModuleError(`In ${place}, at x = ${describePoint(x)}, "${name}" ${fault}. ${cure}`.trim());
  }
}
