import { unlessInterrupted } from '../engine';
import { gatherFacts } from '../guarantees/facts';
import { guaranteeOf } from '../guarantees/guarantee';
import { isDual } from '../kinds';
import type { Iterate, Method, Prior, RunOutcome, Workspace } from '../method';
import { isComponentwise, methodNamed } from '../methods';
import type { Published, Update } from '../methods/definition';
import type { RunPlan } from '../plan';
import type { RunResult } from '../result';
import { DEFAULT_STEP, isDynamic, ruleOf } from '../steps/rules';
import { measureScales, type Scales } from '../steps/scales';
import { Stepper } from '../steps/stepper';
import { chooseDivisor, type Divisor } from '../steps/subgradient-bound';
import { allFinite, finiteOrNull, toPlain } from '../vectors';
import { Average } from './average';
import { ComponentwiseUpdate } from './componentwise';
import { crossesDomain, Diverged, divergenceAdvice, infiniteStartMessage, leftDomainMessage } from './divergence';
import { DualWatch } from './dual-watch';
import { FastestCycle } from './fastest';
import { readState, type State } from './state';
import { Trend } from './trend';

/**
 * Runs a published method under its step rule. A cycle that is interrupted or overflows changes nothing, so the state
 * always belongs to the point that was yielded last.
 */
export class NamedMethod implements Method {
  private k = 0;
  /** Holds xᵏ. */
  private readonly current: Iterate;
  private following: Float64Array;
  private spare: Float64Array;
  /** `following` already holds xᵏ⁺¹, because f(xᵏ) was computed during cycle k. */
  private isAhead = false;
  private started = false;
  private readonly first: Float64Array;
  private readonly fastest: FastestCycle;
  private readonly trend: Trend;
  private readonly plan: RunPlan;
  private readonly update: Update;
  private readonly average: Average | undefined;
  private readonly dual: DualWatch | undefined;
  private readonly divisor: Divisor | undefined;
  private readonly stepper: Stepper;

  constructor(
    private readonly workspace: Workspace,
    published: Published,
    plan: RunPlan,
    { provenOptimum, resume }: Prior,
  ) {
    const { problem, engine, scratch } = workspace;
    const state = resume && readState(resume, problem.variables);
    const given = resume?.settings.step ?? plan.step ?? DEFAULT_STEP;
    this.plan = { ...methodNamed(plan.method).defaults, ...plan };
    this.update =
      'rule' in published
        ? new ComponentwiseUpdate(workspace, published.rule(this.plan), this.plan)
        : published.update(workspace, this.plan);
    this.following = scratch.f64(problem.variables);
    this.spare = scratch.f64(problem.variables);

    const x = scratch.copy(state?.x ?? problem.start);
    if (!state) engine.project(x);
    this.first = scratch.copy(state?.first ?? x);
    this.fastest = new FastestCycle(problem.variables, state?.fastest);
    this.trend = new Trend(state?.trend);
    const value = this.update.evaluate(x);
    if (!state && !Number.isFinite(value)) throw new Error(infiniteStartMessage(problem));
    this.average = plan.averaging ? new Average(workspace, state?.average) : undefined;
    this.dual = isDual(problem) ? new DualWatch(workspace, x, !isComponentwise(plan.method)) : undefined;
    this.current = { x, value, average: this.average };

    this.divisor = isDynamic(given) ? chooseDivisor(given, engine, this.update) : undefined;
    const norm = this.divisor?.at(x, 0) ?? 0;
    let scales: Scales | undefined;
    const settings = ruleOf(given).settle(given, () => (scales ??= measureScales(workspace, plan.method, x, norm)));
    this.stepper = new Stepper(settings, problem.optimum.value ?? provenOptimum, state?.stepper);
    this.k = resume?.cycles ?? 0;
    if (!state) this.stepper.decide(0, value, norm);
  }

  next(): Iterate {
    if (this.started) this.advance();
    this.started = true;
    const { current, stepper } = this;
    current.step = stepper.step;
    current.level = stepper.level;
    current.end = stepper.stall(current.value);
    // The cycle is made, so it must reach the driver, which will notice the interruption itself.
    if (this.dual) this.watch(this.dual);
    return current;
  }

  report(outcome: RunOutcome): Partial<RunResult> {
    const { status, best } = outcome;
    const { average, stepper } = this;
    const state: State = {
      first: toPlain(this.first),
      x: toPlain(this.current.x),
      stepper: stepper.state(),
      fastest: this.fastest.state(),
      trend: this.trend.state(),
    };
    const report: Partial<RunResult> = { settings: { ...this.plan, step: stepper.settings }, state };
    if (average) {
      state.average = average.state();
      const objective = finiteOrNull(this.workspace.problem.sense === 'max' ? -average.value : average.value);
      if (objective !== null) report.average = { objective, x: state.average.mean };
    }
    if (status !== 'failed')
      Object.assign(
        report,
        unlessInterrupted(() => this.theory(outcome)),
      );
    if (status !== 'unbounded' && this.dual) unlessInterrupted(() => (report.primal = this.dual!.primal(best)));
    return report;
  }

  private watch(dual: DualWatch): void {
    const { current } = this;
    unlessInterrupted(() => dual.watch(current, current.end !== undefined || this.k === this.plan.stop.cycles));
  }

  /** The guarantee, and advice for a run that breaks it by blowing up. */
  private theory(outcome: RunOutcome): Partial<RunResult> {
    const { plan, first, current, fastest, trend, update, stepper, divisor } = this;
    const course = { first, last: current, cycles: this.k, fastest, trend, update, stepper, divisor };
    const facts = gatherFacts(this.workspace, plan, course, outcome);
    const guarantee = guaranteeOf(facts);
    if (!facts.isBlowingUp) return { guarantee };
    return { guarantee, message: divergenceAdvice(plan.method, stepper.settings.rule, 'are blowing up') };
  }

  private advance(): void {
    const { current, following, stepper, k } = this;
    if (!Number.isFinite(stepper.step)) this.diverge();
    if (!this.isAhead) this.update.move(following, current.x, k, stepper.step);
    if (!allFinite(following)) this.diverge();
    const value = this.evaluate(following, k + 1);
    if (!Number.isFinite(value)) this.checkInfinite(following);
    const norm = this.divisor?.at(following, stepper.norm) ?? 0;
    if (!Number.isFinite(norm)) this.diverge();
    this.average?.add(current.x, stepper.step);
    this.fastest.observe(current.x, following, k, stepper.step);
    this.trend.observe(current.value, value);

    stepper.decide(++this.k, value, norm);
    this.following = this.spare;
    this.spare = current.x;
    current.x = following;
    current.value = value;
    current.subSteps = this.update.subSteps?.(k);
  }

  /** f(xᵏ), as a by-product of cycle k where its step is known and the run will need that cycle. */
  private evaluate(x: Float64Array, k: number): number {
    const { update } = this;
    const step = this.stepper.inAdvance(k);
    this.isAhead = step !== undefined && update.evaluateAndMove !== undefined && k !== this.plan.stop.cycles;
    return this.isAhead ? update.evaluateAndMove!(this.spare, x, k, step!) : update.evaluate(x);
  }

  /** f is not finite at a finite x. Only a diminishing step can come back from an overflow. */
  private checkInfinite(x: Float64Array): void {
    const { current } = this;
    if (Number.isFinite(current.value) && crossesDomain(this.workspace, current.x, x)) {
      throw new Error(leftDomainMessage(this.k + 1));
    }
    if (this.stepper.settings.rule !== 'diminishing') this.diverge();
  }

  private diverge(): never {
    throw new Diverged(divergenceAdvice(this.plan.method, this.stepper.settings.rule));
  }
}
