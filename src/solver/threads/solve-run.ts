import { isFalseBound } from '../../model/gap.js';
import { sum } from '../../model/lists.js';
import { methodsOf } from '../../model/lots.js';
import { withBound } from '../../model/plan-codec.js';
import type { Plan } from '../../model/plan.js';
import type { Problem } from '../../model/problem.js';
import { now } from '../budget.js';
import { isBetter, type Score } from '../score.js';
import type { SolveOptions, SolverFault } from '../solver.js';
import type { PriceCache } from './price-cache.js';
import type { Finding } from './protocol.js';
import type { SolverThread } from './thread.js';

const DEFAULT_SECONDS = 10;
/** Tasks end themselves before the deadline. One that is late gets this long to hand in its plan. */
const GRACE_MS = 300;
/** A limit too short for a first plan is overrun, but not by more than this. */
const FIRST_PLAN_MS = 30_000;
/** Routes, lots and counts over all periods and threads. Each takes up to about 1 KiB. */
const SIZE_ON_ALL_THREADS = 900_000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class SolveError extends Error {
  readonly code = 'solve_failed';
}

/** One solve: it starts its tasks, keeps the best of what they find, and settles by the deadline. */
export class SolveRun {
  readonly result: Promise<Plan>;
  /** The threads that are still running its tasks, task 0 first. */
  readonly threads = new Set<SolverThread>();
  settled = false;
  private resolve!: (plan: Plan) => void;
  private reject!: (reason: unknown) => void;
  private best?: { plan: Plan; score: Score };
  /** Every bound that no plan has refuted. */
  private bounds: number[] = [];
  private began = 0;
  private overdue = false;
  private anyTaskFinished = false;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly problem: Problem,
    readonly options: SolveOptions,
    private readonly prices: PriceCache,
    private readonly patienceMs = FIRST_PLAN_MS,
  ) {
    this.result = new Promise((resolve, reject) => ([this.resolve, this.reject] = [resolve, reject]));
    options.signal?.addEventListener('abort', this.abort);
  }

  /** One thread gives the same plan on any machine. Otherwise each holds a copy of the window, so memory sets a limit. */
  get mostThreads(): number {
    if (this.options.workLimit !== undefined) return 1;
    const { periods, cells, machines, workers, products } = this.problem;
    const routes = sum(
      methodsOf(this.problem).map(({ maxLots, operations }) => maxLots * (1 + operations.length)),
    );
    const size = periods * (routes + products.length + cells.length * (machines.length + workers.length));
    return Math.max(1, Math.floor(SIZE_ON_ALL_THREADS / size));
  }

  start(threads: SolverThread[], onThreadFree: () => void): void {
    const {
      timeLimit = DEFAULT_SECONDS,
      workLimit,
      seed = 1,
      start,
      minGain = 0,
      repairOnly,
      bound = true,
    } = this.options;
    this.began = now();
    const limit =
      workLimit === undefined ? { deadline: this.began + timeLimit * 1000 } : { moves: workLimit * 1e6 };
    if (workLimit === undefined) this.expireIn(timeLimit * 1000 + GRACE_MS);
    for (const [index, thread] of threads.entries()) {
      // Under a work limit, the result must not depend on earlier solves.
      const prices = index === 0 && workLimit === undefined ? this.prices.get(this.problem.plant) : undefined;
      this.threads.add(thread);
      thread.run(
        {
          problem: this.problem,
          seed,
          index,
          threads: threads.length,
          start,
          minGain,
          repairOnly,
          bound,
          prices,
          limit,
        },
        {
          onFinding: (finding) => this.take(finding),
          onEnd: (error) => {
            this.taskEnded(thread, error);
            onThreadFree();
          },
        },
      );
    }
    this.options.onStart?.();
  }

  /** Ends the solve soon, with the best plan so far. */
  stop(): void {
    for (const thread of this.threads) thread.stop();
  }

  fail(reason: unknown): void {
    this.reject(reason);
    this.release();
  }

  private readonly abort = (): void => {
    if (this.best) this.stop();
    else this.fail(this.options.signal?.reason);
  };

  private take(finding: Finding): void {
    if (finding.type === 'prices') return this.prices.set(this.problem.plant, finding.prices);
    if (this.settled) return;
    if (finding.type === 'fault') return this.warn({ code: finding.code, message: finding.message });
    if (finding.type === 'plan' && isBetter(finding.score, this.best?.score)) this.best = finding;
    if (finding.type === 'bound' && finding.bound > (this.bound ?? -Infinity))
      this.bounds.push(finding.bound);
    if (!this.best) return;
    const { plan, score } = this.best;
    this.dropFalseBounds(plan);
    const { bound } = withBound(plan, this.bound);
    this.options.onProgress?.({
      seconds: (now() - this.began) / 1000,
      cost: plan.cost.total,
      unmet: score.unmet,
      bound,
    });
    const meetsBound =
      this.bound !== null && score.unmet === 0 && score.cost <= this.bound * (1 + 1e-6) + 1e-6;
    if (finding.type === 'proven' || meetsBound || this.overdue) this.finish();
  }

  private get bound(): number | null {
    return this.bounds.at(-1) ?? null;
  }

  /** A bound holds for every plan that is no shorter of demand, and the best plan only ever gets less short. */
  private dropFalseBounds({ plant, cost }: Plan): void {
    const { bound } = this;
    if (bound === null || !isFalseBound(bound, cost.total)) return;
    this.bounds = this.bounds.filter((other) => !isFalseBound(other, cost.total));
    const message = `a lower bound of ${bound} for ${plant} was dropped, since a plan costs ${cost.total}`;
    this.warn({ code: 'false_bound', message });
  }

  private warn(fault: SolverFault): void {
    if (this.options.onFault) this.options.onFault(fault);
    else process.emitWarning(fault.message, { code: fault.code });
  }

  private taskEnded(thread: SolverThread, error?: Error): void {
    this.threads.delete(thread);
    this.anyTaskFinished ||= !error;
    if (this.threads.size === 1) for (const last of this.threads) last.leaveAlone();
    if (this.threads.size > 0 || this.settled) return;
    // What a crashed search leaves behind is a rough draft, and the last published plan is the better one.
    if (this.best && (this.anyTaskFinished || this.options.signal?.aborted)) this.finish();
    else this.fail(new SolveError(`the solver failed: ${error?.message}`, { cause: error }));
  }

  private expireIn(milliseconds: number): void {
    this.timer = setTimeout(() => this.expire(), Math.min(milliseconds, LONGEST_TIMER_MS));
  }

  private expire(): void {
    if (this.best) return this.finish();
    if (this.overdue) return this.fail(new SolveError('the solver failed: no thread answered'));
    this.overdue = true;
    this.expireIn(this.patienceMs);
  }

  private finish(): void {
    if (this.best) this.resolve(withBound(this.best.plan, this.bound));
    this.release();
  }

  private release(): void {
    this.settled = true;
    clearTimeout(this.timer);
    this.options.signal?.removeEventListener('abort', this.abort);
    this.stop();
  }
}
