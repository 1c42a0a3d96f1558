import type { Budget } from '../budget.js';
import { isBetter } from '../score.js';
import type { Draft } from './draft.js';
import type { Move } from './moves/menu.js';
import { adaptPenalties, resetPenalties } from './penalties.js';
import type { Random } from './random.js';
import { recount, type Tally } from './recount.js';
import { settle } from './settle.js';
import { TUNE } from './tune.js';

/** Moves between two looks at the clock. */
const BATCH = 128;

export interface Cooling {
  /** The cost that a typical lot adds. Temperatures are fractions of it, so any currency behaves alike. */
  scale: number;
  /** Where on the schedule to start: 0 forgets the draft, and 0.7 keeps its shop. */
  from: number;
  /** The unmet demand to settle for. Pressing for less than can be had leaves no room to lower the cost. */
  unmet: number;
}

/**
 * Simulated annealing until the budget is spent. The draft breaks soft rules for most of the way, so now and
 * then it is settled into a valid plan for `onValid`. It is left as the best of those.
 */
export function anneal(
  draft: Draft,
  moves: Move[],
  random: Random,
  { scale, from, unmet }: Cooling,
  budget: Budget,
  onValid: (draft: Draft) => void,
): void {
  const { operations, parts, periods } = draft.tables;
  const movesPerSample = TUNE.look * (operations + parts) * periods;
  let best: { tally: Tally; saved: Float64Array } | undefined;
  const sample = (): void => {
    const [saved, penalties] = [draft.save(), structuredClone(draft.penalties)];
    const tally = settle(draft);
    if (isBetter(tally, best?.tally)) {
      best = { tally, saved: draft.save() };
      onValid(draft);
    }
    draft.restore(saved);
    Object.assign(draft.penalties, penalties);
  };

  resetPenalties(draft, 'gentle');
  const epochs = TUNE.epochs;
  let [steps, sinceSample] = [1, 0];
  for (let spent = budget.spend(0); spent < 1;) {
    const progress = from + (1 - from) * spent;
    const tally = recount(draft);
    if (tally.violations === 0 && progress > 0.9 && isBetter(tally, best?.tally))
      best = { tally, saved: draft.save() };
    adaptPenalties(draft, tally.unmet > unmet, progress, steps);
    const temperature = scale * TUNE.t0 * (TUNE.t1 / TUNE.t0) ** progress * Math.min(1, (1 - progress) * 20);
    if (TUNE.log && Math.floor(spent * epochs) % 20 === 19)
      console.log(
        progress.toFixed(2),
        temperature.toFixed(1),
        Math.round(tally.cost),
        Math.round(tally.energy),
        tally.unmet,
        tally.violations,
        'ovl',
        draft.overload.reduce((a, b) => a + Math.max(0, b), 0).toFixed(0),
        'unrec',
        draft.unrecovered.reduce((a, b) => a + Math.max(0, b), 0).toFixed(0),
        'heads',
        draft.total.subarray(draft.tables.machines * draft.tables.periods).reduce((a, b) => a + b),
        'bought',
        draft.bought.join(''),
        'setups',
        draft.disassemble.filter((x) => x > 0).length,
      );
    const [began, end] = [spent, Math.min(1, spent + 1 / epochs)];
    do {
      tryMoves(draft, moves, random, temperature);
      sinceSample += BATCH;
      spent = budget.spend(BATCH);
    } while (spent < end);
    steps = Math.min(4, (spent - began) * epochs);
    if (sinceSample < movesPerSample / (best?.tally.unmet === 0 ? 1 : 5) || spent >= 1) continue;
    sinceSample = 0;
    sample();
  }
  sample();
  draft.restore(best!.saved);
  onValid(draft);
}

function tryMoves(draft: Draft, moves: Move[], random: Random, temperature: number): void {
  for (let tries = 0; tries < BATCH; tries++) {
    const { make, heat } = moves[random.below(moves.length)];
    draft.allowance = -temperature * heat * Math.log(1 - random.next());
    const made = make(draft, random) && !draft.broken;
    if (!made || draft.energy > draft.allowance) draft.undo(0);
    draft.commit();
  }
}
