import { periodStart } from '../horizon/calendar.js';
import type { ClockTick, PlantEvent } from '../horizon/events.js';
import type { PlantState } from '../horizon/state.js';
import { historyMessage, planMessages, rejectedMessage } from '../publishers/messages.js';
import type { Solver } from '../solver/solver.js';
import { type Handler, type Message, type Publish, reasonOf } from '../transport/transport.js';
import { type EventOutcome, Intake } from './intake.js';
import type { Logger } from './log.js';
import { isWorthPublishing } from './materiality.js';
import type { Metrics, SolveOutcome } from './metrics.js';
import { Pace } from './pace.js';
import { type Draft, Planner } from './planner.js';
import type { PlantRecord } from './record.js';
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
  closed(loop: PlantLoop): void;
}

interface Solve {
  state: PlantState;
  controller: AbortController;
  idle: boolean;
  /** Before this, ending it early would leave nothing fit to publish. */
  hasPlan: boolean;
}

/** Idle solves that may find nothing before a quiet plant is left in peace. */
const IDLE_TRIES = 3;
const BACKLOG_LOOK_MS = 250;

/** One plant while this replica owns it: takes its messages, decides when to solve, and publishes. */
export class PlantLoop implements Handler {
  readonly intake: Intake;
  private readonly planner: Planner;
  private readonly pace: Pace;
  private solve: Solve | undefined;
  private timer: NodeJS.Timeout | undefined;
  private queued = false;
  private closed = false;
  private idleTries = 0;

  constructor(
    readonly key: string,
    readonly record: PlantRecord,
    private readonly publish: Publish,
    private readonly context: LoopContext,
  ) {
    const { settings, solver, metrics } = context;
    this.planner = new Planner(record, solver, settings.minGain);
    this.pace = new Pace(settings);
    const hasRoomFor = (plant: string): boolean => context.hasRoomFor(plant);
    this.intake = new Intake(
      key,
      record,
      { clocked: true, holdMs: settings.holdTime * 1000, hasRoomFor },
      {
        took: (event, outcome, receivedAt) => this.took(event, outcome, receivedAt),
        booked: (period, receivedAt) => void publish([historyMessage(period, record.plan, receivedAt)]),
        rejected: (rejected, event) => {
          metrics.countEvent(event?.type ?? 'unknown', 'rejected');
          context.rejected(rejected, record.state !== null);
          void publish([rejectedMessage(rejected)]);
        },
      },
    );
    if (record.unplanned) this.wantSolve();
  }

  apply(message: Message): void {
    this.intake.take(message);
  }

  snapshot(): Buffer | null {
    return this.planner.snapshot();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    this.context.queue.leave(this.turn);
    this.solve?.controller.abort();
    this.context.closed(this);
  }

  /** Spends spare time on a plan that is current and not proven optimal. */
  async improve(): Promise<void> {
    const { plan, unplanned } = this.record;
    if (this.closed || this.solve || unplanned || !plan || plan.status === 'optimal') return;
    if (this.idleTries++ < IDLE_TRIES) await this.attempt(this.context.settings.timeLimit, true);
  }

  private took(event: PlantEvent | ClockTick, outcome: EventOutcome, receivedAt: number): void {
    this.context.metrics.countEvent(event.type, outcome);
    if (outcome !== 'applied') return;
    this.planner.note(event, receivedAt);
    this.idleTries = 0;
    // Other replicas learn of a plant from its snapshot, and should not wait for its plan.
    if (event.type === 'dcrs.plant.defined') void this.publish([]);
    if (this.solve && (this.solve.idle || !this.planner.stillFits(this.solve.state)))
      this.solve.controller.abort();
    this.wantSolve();
  }

  private wantSolve(): void {
    this.pace.changed(performance.now());
    // News only ever puts the moment off, so a timer that is set can stand.
    if (!this.timer) this.wakeAt(this.solve ? this.pace.cutAt : this.pace.dueAt);
  }

  private wakeAt(moment: number | undefined): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (moment === undefined || this.closed || this.queued) return;
    this.timer = setTimeout(() => this.wake(), Math.ceil(moment - performance.now()));
  }

  private wake(): void {
    const { solve, pace } = this;
    const moment = solve ? pace.cutAt! : pace.dueAt!;
    this.timer = undefined;
    if (moment > performance.now()) return this.wakeAt(moment);
    if (pace.mayCatchUp(performance.now()) && this.context.isBehind())
      return this.wakeAt(performance.now() + BACKLOG_LOOK_MS);
    if (!solve) {
      this.queued = true;
      this.context.queue.join(this.turn);
    } else if (solve.hasPlan) {
      solve.controller.abort();
    }
  }

  private readonly turn = async (): Promise<void> => {
    this.queued = false;
    // The tick is news, and brings the plant back to the queue.
    if (this.intake.needsTick(Date.now())) return this.context.requestTick(this.key);
    const seconds = this.pace.start(performance.now());
    // A first solve has no earlier plan to start from, and every later one starts from it.
    await this.attempt(this.record.plan ? seconds : this.context.settings.timeLimit, false);
  };

  private async attempt(seconds: number, idle: boolean): Promise<void> {
    const state = this.record.state!;
    const solve: Solve = (this.solve = { state, controller: new AbortController(), idle, hasPlan: false });
    const began = performance.now();
    let outcome: SolveOutcome;
    try {
      const draft = await this.planner.draft({
        timeLimit: withinPeriod(state, seconds),
        // Searching again with the same seed would find the same.
        seed: (this.record.plan?.version ?? 0) * (IDLE_TRIES + 1) + this.idleTries + 1,
        priority: idle ? 'background' : 'live',
        signal: solve.controller.signal,
        onProgress: ({ unmet }) => {
          // A rough draft that lacks demand would raise an alarm that the rest of the solve may clear.
          const alarming = unmet > 0 && this.record.plan?.status !== 'short';
          if (solve.hasPlan || alarming || this.solve !== solve) return;
          solve.hasPlan = true;
          this.wakeAt(this.pace.cutAt);
        },
      });
      outcome = this.isOvertaken(solve) ? 'superseded' : this.offer(draft, idle);
    } catch (error) {
      outcome = this.isOvertaken(solve) ? 'superseded' : this.fail(error, idle);
    }
    this.solve = undefined;
    this.context.metrics.countSolve(outcome, (performance.now() - began) / 1000);
    this.wakeAt(this.pace.dueAt);
  }

  /** The clock counts too: a period is over when its time is, although the tick is still on its way. */
  private isOvertaken({ state, idle }: Solve): boolean {
    if (this.closed || !this.planner.stillFits(state)) return true;
    return this.intake.needsTick(Date.now()) || (idle && this.record.unplanned !== null);
  }

  private offer(draft: Draft, idle: boolean): SolveOutcome {
    const { metrics, log, settings } = this.context;
    const { plan, solvedFor, eventCount } = draft;
    if (idle && !isWorthPublishing(solvedFor.plant, this.record.plan!, plan, settings.minGain))
      return 'unchanged';
    const [since, now] = [this.record.unplanned?.since, Date.now()];
    const messages = planMessages(plan, now);
    this.planner.adopt(draft, now);
    void this.publish(messages).then((committed) => {
      if (!committed) return;
      if (since !== undefined) metrics.timeEventToPlan((Date.now() - since) / 1000);
      const { plant, version, status, cost } = plan;
      log.info(
        { plant, version, period: solvedFor.period, status, cost: cost.total, eventCount },
        'Plan published',
      );
    });
    return 'published';
  }

  private fail(error: unknown, idle: boolean): SolveOutcome {
    this.context.log.error({ plant: this.key, err: error }, 'A solve failed, and the last plan stands');
    if (idle) return 'failed';
    const count = (this.record.failures?.count ?? 0) + 1;
    this.record.failures = { count, reason: reasonOf(error).slice(0, 500) };
    void this.publish([]);
    this.pace.failed(performance.now(), count);
    return 'failed';
  }
}

/** A solve that outlasts its period is lost, and with short periods every solve would be. */
function withinPeriod({ plant, period }: PlantState, seconds: number): number {
  if (!plant.calendar) return seconds;
  const left = (periodStart(plant.calendar, period + 1) - Date.now()) / 1000;
  return Math.min(seconds, Math.max(0.05, 0.7 * left));
}
