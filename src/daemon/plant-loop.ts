import type { ClockTick, PlantEvent } from '../horizon/events.js';
import type { Notice } from '../horizon/notice.js';
import type { PlantState } from '../horizon/state.js';
import {
  historyMessage,
  planMessages,
  rejectedMessage,
  removalMessages,
  reopenedMessage,
} from '../publishers/messages.js';
import type { SolveOptions, Solver, SolverFault } from '../solver/solver.js';
import { type Handler, type Message, type Publish, reasonOf } from '../transport/transport.js';
import { AWAITED } from './entries.js';
import { Improvement, mayBeBeaten } from './improvement.js';
import { type EventOutcome, Intake } from './intake.js';
import type { Logger } from './log.js';
import { gainOf, hasDrifted } from './materiality.js';
import type { Metrics, SolveOutcome } from './metrics.js';
import { closeWaitLeft, Pace, withinPeriod } from './pace.js';
import { type Candidate, Planner } from './planner.js';
import { lastVersionOf, type PlantRecord, republish } from './record.js';
import type { Settings } from './settings.js';
import type { SolveQueue } from './solve-queue.js';
import type { Rejected } from './view.js';

/** What the loops of one daemon share. */
export interface LoopContext {
  settings: Settings;
  solver: Solver;
  queue: SolveQueue;
  metrics: Metrics;
  log: Logger;
  hasRoomFor(plant: string): boolean;
  /** Whether many events are known to be waiting for this replica. */
  isBehind(): boolean;
  /** Sends a tick through the journal. */
  requestTick(key: string): void;
  rejected(rejected: Rejected, plantIsDefined: boolean): void;
  warned(plant: string, event: PlantEvent, warning: Notice): void;
  faulted(plant: string, fault: SolverFault): void;
  closed(loop: PlantLoop): void;
}

interface Solve {
  state: PlantState;
  controller: AbortController;
  background: boolean;
  /** Before this, ending it early would leave nothing fit to publish. */
  hasPlan: boolean;
  /** Its plan will not be published. */
  superseded: boolean;
}

/** After so many failed solves in a row, a close commits the standing plan. */
const FAILURES_BEFORE_CLOSE = 3;
/** A shorter round would end before its search had begun. */
const SHORTEST_ROUND_SECONDS = 0.05;
const BACKLOG_LOOK_MS = 250;

/** One plant while this replica owns it: takes its messages, decides when to solve, and publishes. */
export class PlantLoop implements Handler {
  readonly intake: Intake;
  private readonly planner: Planner;
  private readonly pace: Pace;
  private solve: Solve | undefined;
  private improvement: Improvement | undefined;
  private alarm: { timer: NodeJS.Timeout; at: number } | undefined;
  private queued = false;
  private stopped = false;
  /** Lets the transport deliver again, after it has filled the room behind a close. */
  private makeRoom: (() => void) | undefined;

  constructor(
    readonly key: string,
    readonly record: PlantRecord,
    private readonly publish: Publish,
    private readonly context: LoopContext,
  ) {
    const { settings, solver, metrics, log } = context;
    this.planner = new Planner(record, solver, settings.minGain);
    this.pace = new Pace(settings);
    this.intake = new Intake(
      key,
      record,
      {
        clocked: true,
        holdMs: settings.holdTime * 1000,
        hasRoomFor: (plant) => context.hasRoomFor(plant),
        closeWaits: (receivedAt) => this.closeWaits(receivedAt),
      },
      {
        took: (event, outcome, receivedAt) => this.took(event, outcome, receivedAt),
        booked: (period, receivedAt) => {
          if (record.unplanned && record.failures) metrics.countUnplannedClose();
          void publish([historyMessage(period, record.plan, receivedAt, record.epoch)]);
        },
        reopened: (period, withdrawn, receivedAt) => {
          log.warn({ plant: key, period }, 'A close was undone');
          void publish(withdrawn.map((booked) => reopenedMessage(booked, receivedAt, record.epoch, period)));
        },
        warned: (event, warning) => context.warned(key, event, warning),
        removed: () => {
          log.warn({ plant: key }, 'Plant removed');
          this.pace.reset();
          void publish(removalMessages());
        },
        rejected: (rejected, event) => {
          metrics.countEvent(event?.type ?? 'unknown', 'rejected');
          context.rejected(rejected, record.state !== null);
          void publish([rejectedMessage(rejected)]);
        },
      },
    );
    if (record.plan?.improving && !record.unplanned) {
      if (this.mayImprove) this.improvement = new Improvement(record.plan, settings);
      else republish(record, Date.now());
    }
    if (record.unplanned) this.pace.changed(performance.now());
    // The transport takes no output from a handler that it is still opening.
    if (record.unplanned || this.improvement || this.intake.waitingClose) this.wakeAt(performance.now());
  }

  apply(message: Message): void {
    this.intake.take(message);
    if (message.headers?.[AWAITED]) void this.publish([]);
    this.advance();
  }

  busy(): Promise<void> | undefined {
    return this.intake.isFull && !this.stopped
      ? new Promise((resolve) => (this.makeRoom = resolve))
      : undefined;
  }

  snapshot(): Buffer | null {
    return this.planner.snapshot();
  }

  /** Messages are still taken and committed. The plant's next owner plans for them. */
  stopSolving(): void {
    this.stopped = true;
    this.wakeAt(undefined);
    this.context.queue.leave(this.turn);
    this.endImprovement();
    this.supersede();
    this.makeRoom?.();
  }

  close(): void {
    this.stopSolving();
    this.context.closed(this);
  }

  /** Searches afresh where small changes have only been repaired since the last free search. */
  review(): void {
    const { state, plan, unplanned } = this.record;
    const { settings } = this.context;
    if (!plan || unplanned || this.improvement || !mayBeBeaten(plan, settings.minGain)) return;
    if (!hasDrifted(state!)) return;
    this.improvement = new Improvement(plan, settings);
    this.advance();
  }

  private get mayImprove(): boolean {
    return this.context.settings.resolveCron !== 'off';
  }

  private took(event: PlantEvent | ClockTick, outcome: EventOutcome, receivedAt: number): void {
    const { record, solve } = this;
    this.context.metrics.countEvent(event.type, outcome);
    if (event.type === 'dcrs.plant.defined' && outcome === 'duplicate' && !record.state)
      this.context.log.warn({ plant: this.key }, 'The plant stays removed until it is defined anew');
    if (outcome !== 'applied') return;
    this.endImprovement();
    if (solve && (solve.background || !record.state || !this.planner.stillFits(solve.state)))
      this.supersede();
    if (!record.state) return;
    this.planner.note(event, receivedAt);
    this.pace.changed(performance.now());
    // Other replicas learn of a plant from its snapshot, and should not wait for its plan.
    if (event.type === 'dcrs.plant.defined') void this.publish([]);
  }

  /** A close commits a plan that knows every event before it, and that has had its time to improve. */
  private closeWaits(receivedAt: number): boolean {
    const { unplanned, failures } = this.record;
    if (unplanned) return (failures?.count ?? 0) < FAILURES_BEFORE_CLOSE;
    // A stopping replica leaves the close to the next owner.
    if (this.stopped) return !!this.record.plan?.improving;
    return !!this.improvement && (!!this.solve || this.secondsToImprove(receivedAt) > SHORTEST_ROUND_SECONDS);
  }

  private secondsToImprove(receivedAt: number): number {
    return this.intake.isFull ? 0 : closeWaitLeft(this.context.settings, this.record.state!, receivedAt);
  }

  /** After a message, a solve or an alarm: lets a close go ahead if it may, and arranges what is next. */
  private advance(): void {
    const { intake, pace, solve } = this;
    if (this.stopped) return;
    if (intake.waitingClose && !this.closeWaits(intake.waitingClose.receivedAt)) intake.resume();
    if (!intake.isFull) this.makeRoom?.();
    const close = intake.waitingClose;
    if (close) pace.hurry();

    if (this.record.unplanned) {
      const moment = solve ? (solve.hasPlan ? pace.cutAt : undefined) : pace.dueAt;
      // An alarm that comes too early is set again, which is cheaper than moving it for every event.
      if (moment !== undefined && !this.queued && moment < (this.alarm?.at ?? Infinity)) this.wakeAt(moment);
    } else if (this.improvement) {
      if (close) this.wakeAt(performance.now() + 1000 * this.secondsToImprove(close.receivedAt));
      if (!solve) this.context.queue.joinBackground(this.backgroundTurn);
    }
  }

  private wakeAt(at: number | undefined): void {
    clearTimeout(this.alarm?.timer);
    this.alarm = undefined;
    if (at !== undefined)
      this.alarm = {
        at,
        timer: setTimeout(() => this.wake(), Math.max(0, Math.ceil(at - performance.now()))),
      };
  }

  private wake(): void {
    const { solve, pace, intake } = this;
    const now = performance.now();
    this.alarm = undefined;
    if (solve?.background && intake.waitingClose) return solve.controller.abort();
    const moment = solve ? pace.cutAt : pace.dueAt;
    if (moment === undefined || moment > now) return this.advance();
    if (pace.mayCatchUp(now) && this.context.isBehind()) return this.wakeAt(now + BACKLOG_LOOK_MS);
    if (!solve) {
      this.queued = true;
      this.context.queue.join(this.turn);
    } else if (solve.hasPlan) {
      solve.controller.abort();
    }
  }

  private readonly turn = async (): Promise<void> => {
    this.queued = false;
    if (!this.record.unplanned) return;
    // The period has ended, so the tick comes first. Taking it brings the plant back to the queue.
    if (this.intake.needsTick(Date.now())) return this.context.requestTick(this.key);
    const { settings, log } = this.context;
    const seconds = this.pace.start(performance.now());
    // A first solve has no earlier plan to start from, and every later one starts from it.
    const timeLimit = this.record.plan ? seconds : settings.timeLimit;
    await this.attempt(
      { timeLimit, clock: Date.now() },
      (candidate) => {
        // A repair leaves a plan as near its best as it was.
        const settled = candidate.repairOnly && !this.record.plan?.improving;
        this.offer(candidate, this.mayImprove && !settled && mayBeBeaten(candidate.plan, settings.minGain));
        if (this.record.plan!.improving && !this.record.unplanned)
          this.improvement = new Improvement(this.record.plan!, settings);
        return 'published';
      },
      (error) => {
        log.error({ plant: this.key, err: error }, 'A solve failed, and the last plan stands');
        const count = (this.record.failures?.count ?? 0) + 1;
        this.record.failures = { count, reason: reasonOf(error).slice(0, 500) };
        void this.publish([]);
        this.pace.failed(performance.now(), count);
        return 'failed';
      },
    );
  };

  private readonly backgroundTurn = async (yielding: AbortSignal): Promise<void> => {
    const { improvement, record } = this;
    if (!improvement || this.solve) return;
    const close = this.intake.waitingClose;
    const timeLimit = Math.min(
      improvement.seconds,
      close ? this.secondsToImprove(close.receivedAt) : Infinity,
    );
    let began = Infinity;
    await this.attempt(
      {
        timeLimit: Math.max(SHORTEST_ROUND_SECONDS, timeLimit),
        priority: 'background',
        start: improvement.best.periods,
        minGain: 0,
        signal: yielding,
        onStart: () => (began = Math.min(began, performance.now())),
      },
      (candidate) => {
        const gain = gainOf(candidate.solvedFor, record.plan!, candidate.plan);
        improvement.found(candidate.plan, gain, Math.max(0, performance.now() - began) / 1000);
        return yielding.aborted && improvement.isWorthResuming ? 'superseded' : this.endRound(candidate);
      },
      (error, aborted) => {
        if (aborted) return 'superseded';
        this.context.log.error({ plant: this.key, err: error }, 'A solve failed, and the last plan stands');
        this.endImprovement();
        if (record.plan!.improving) this.offer(this.planner.restate(null), false);
        return 'failed';
      },
    );
  };

  private endRound(last: Candidate): SolveOutcome {
    const { record } = this;
    const improvement = this.improvement!;
    const close = this.intake.waitingClose;
    const { replaces, goesOn } = improvement.endRound();
    const improving = goesOn && !(close && this.secondsToImprove(close.receivedAt) <= SHORTEST_ROUND_SECONDS);
    if (!improving) this.endImprovement();
    record.state = { ...record.state!, baseline: last.baseline };
    if (replaces) this.offer({ ...last, plan: improvement.best }, improving);
    // Planners wait for the word that the plan is final, and only a new version can bring it to subscribers.
    else if (!improving && record.plan!.improving) this.offer(this.planner.restate(last.plan.bound), false);
    else return 'unchanged';
    return 'published';
  }

  private async attempt(
    { timeLimit, signal, ...options }: SolveOptions & { timeLimit: number; clock?: number },
    solved: (candidate: Candidate) => SolveOutcome,
    failed: (error: unknown, aborted: boolean) => SolveOutcome,
  ): Promise<void> {
    const [controller, background] = [new AbortController(), options.priority === 'background'];
    const solve: Solve = {
      state: this.record.state!,
      controller,
      background,
      hasPlan: false,
      superseded: false,
    };
    this.solve = solve;
    signal?.addEventListener('abort', () => controller.abort());
    const began = performance.now();
    let outcome: SolveOutcome;
    try {
      const candidate = await this.planner.solve({
        ...options,
        timeLimit: withinPeriod(solve.state, timeLimit),
        // Searching again with the same seed would find the same.
        seed: 100 * lastVersionOf(this.record) + (this.improvement ? this.improvement.solves + 2 : 1),
        signal: controller.signal,
        onProgress: ({ unmet }) => {
          // A rough plan that lacks demand would raise an alarm that the rest of the solve may clear.
          const alarming = unmet > 0 && this.record.plan?.status !== 'short';
          if (solve.hasPlan || alarming || this.solve !== solve) return;
          solve.hasPlan = true;
          this.advance();
        },
        onFault: (fault) => this.context.faulted(this.key, fault),
      });
      outcome = solve.superseded ? 'superseded' : solved(candidate);
    } catch (error) {
      outcome = solve.superseded ? 'superseded' : failed(error, controller.signal.aborted);
    }
    this.solve = undefined;
    this.context.metrics.countSolve(outcome, (performance.now() - began) / 1000);
    this.advance();
  }

  private supersede(): void {
    if (!this.solve) return;
    this.solve.superseded = true;
    this.solve.controller.abort();
  }

  private endImprovement(): void {
    if (this.improvement) this.context.queue.leave(this.backgroundTurn);
    this.improvement = undefined;
  }

  private offer(candidate: Candidate, improving: boolean): void {
    const { metrics, log } = this.context;
    const { solvedFor, eventCount } = candidate;
    const [since, now] = [this.record.unplanned?.since, Date.now()];
    const plan = this.planner.adopt({ ...candidate, plan: { ...candidate.plan, improving } }, now);
    void this.publish(planMessages(plan, now)).then((committed) => {
      if (!committed) return;
      if (since !== undefined) metrics.timeEventToPlan((Date.now() - since) / 1000);
      const { plant, version, status, cost } = plan;
      log.info(
        { plant, version, period: solvedFor.period, status, cost: cost.total, eventCount, improving },
        'Plan published',
      );
    });
  }
}
