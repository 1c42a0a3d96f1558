import { makePlan } from '../explain/make-plan.js';
import type { Triggers } from '../explain/schema/difference.js';
import type { PublishedPlan } from '../explain/schema/published-plan.js';
import { joinTriggers, NO_TRIGGERS, triggerOf } from '../explain/triggers.js';
import type { ClockTick, PlantEvent } from '../horizon/events.js';
import { basisOf, isCurrent, recordPlan } from '../horizon/published.js';
import type { PlantState } from '../horizon/state.js';
import { windowOf } from '../horizon/window.js';
import { gapOf } from '../model/gap.js';
import type { SolveOptions, Solver } from '../solver/solver.js';
import { differsMaterially } from './materiality.js';
import { encodeRecord, type PlantRecord } from './record.js';

const VERSIONS_KEPT = 100;
const EVENTS_WORDED = 20;

/** After immaterial news, a better layout is the search's luck and not the news, so it must save this much. */
const GAIN_WITHOUT_CAUSE = 0.5;

/** A plan that is solved and not yet published. */
export interface Draft {
  plan: PublishedPlan;
  solvedFor: PlantState;
  /** How many of the unplanned events it knows. */
  eventCount: number;
}

/** Turns one plant's changes into versions of its plan. When to do so is its caller's affair, one solve at a time. */
export class Planner {
  /** The plant as its published plan knew it. */
  private planned: PlantState | null;
  /** When the first change since the latest solve began was received. */
  private newsSince: number | undefined;
  /** Most events of a burst are never told of, so they are put into words only when needed. */
  private unworded = { count: 0, latest: [] as (PlantEvent | ClockTick)[] };

  constructor(
    private readonly record: PlantRecord,
    private readonly solver: Solver,
    private readonly minGain: number,
  ) {
    this.planned = record.plan && !record.unplanned ? record.state : null;
  }

  note(event: PlantEvent | ClockTick, receivedAt: number): void {
    this.record.unplanned ??= { since: receivedAt, triggers: NO_TRIGGERS };
    this.newsSince ??= receivedAt;
    this.unworded.count++;
    if (this.unworded.latest.push(event) > EVENTS_WORDED) this.unworded.latest.shift();
  }

  /** The record as it is to be stored. */
  snapshot(): Buffer | null {
    this.triggers();
    return encodeRecord(this.record);
  }

  /** Solves the plant as it stands, and changes nothing. */
  async draft(options: SolveOptions): Promise<Draft> {
    const { plan: previous, unplanned } = this.record;
    const state = this.record.state!;
    const triggers = this.triggers();
    this.newsSince = undefined;
    const problem = windowOf(state);
    const immaterial =
      unplanned && this.planned && !differsMaterially(windowOf(this.planned), problem, this.minGain);
    const minGain = immaterial ? Math.max(this.minGain, GAIN_WITHOUT_CAUSE) : this.minGain;
    const plan = await makePlan(this.solver, { state, problem, previous, triggers }, { ...options, minGain });
    return { plan, solvedFor: state, eventCount: triggers.eventCount };
  }

  /** False once the period has closed, or the plant was redefined, since that state. */
  stillFits(solvedFor: PlantState): boolean {
    return isCurrent(this.record.state!, basisOf(solvedFor));
  }

  /** Makes a draft that still fits the plant's next version. Events that came meanwhile stay unplanned. */
  adopt({ plan, solvedFor, eventCount }: Draft, now: number): void {
    const { record } = this;
    record.state = recordPlan(record.state!, plan, basisOf(solvedFor));
    this.planned = { ...solvedFor, published: record.state.published };
    record.plan = plan;
    record.failures = null;

    const { version, status, periods, cost } = plan;
    const time = new Date(now).toISOString();
    record.versions.push({
      version,
      status,
      period: periods[0].period,
      time,
      cost: cost.total,
      gap: gapOf(plan),
    });
    if (record.versions.length > VERSIONS_KEPT) record.versions.shift();

    const triggers = this.triggers();
    const later = triggers.eventCount - eventCount;
    record.unplanned =
      later > 0
        ? { since: this.newsSince!, triggers: { eventCount: later, events: triggers.events.slice(-later) } }
        : null;
  }

  /** Brings the record's account of the unplanned events up to date. */
  private triggers(): Triggers {
    const { unplanned } = this.record;
    if (!unplanned) return NO_TRIGGERS;
    const { count, latest } = this.unworded;
    this.unworded = { count: 0, latest: [] };
    const events = latest.flatMap((event) => triggerOf(event).events);
    return (unplanned.triggers = joinTriggers(unplanned.triggers, { eventCount: count, events }));
  }
}
