import { conflictsOf } from '../model/conflicts.js';
import type { Pin, Problem } from '../model/problem.js';
import { indexOf } from './addressing.js';
import type { Leeway } from './releases.js';
import type { Decision, Lock, PlantState } from './state.js';

type ActiveLock = Lock & { count: number };

export const isActive = (lock: Lock): lock is ActiveLock => lock.count !== null;

export const isSameDecision = (a: Decision, b: Decision): boolean =>
  a.period === b.period && a.kind === b.kind && a.cell === b.cell && a.type === b.type;

export function pinOf({ plant, period }: PlantState, lock: ActiveLock): Pin {
  const type = indexOf(plant, lock.kind === 'workers' ? 'workers' : 'machines').get(lock.type)!;
  const pin = { t: lock.period - period, type, min: lock.count, max: lock.count, source: 'lock' } as const;
  return lock.kind === 'purchases'
    ? { ...pin, kind: lock.kind }
    : { ...pin, kind: lock.kind, cell: indexOf(plant, 'cells').get(lock.cell!)! };
}

/** The locks that can hold beside the problem's pins. Of two that no longer fit together, the older holds. */
export function lockPins(state: PlantState, problem: Problem): { pins: Pin[]; leeway: Leeway[] } {
  const [pins, leeway]: [Pin[], Leeway[]] = [[], []];
  // Halving finds the few that fail without one test for each lock.
  const admit = (locks: ActiveLock[]): void => {
    if (locks.length === 0) return;
    const wanted = locks.map((lock) => pinOf(state, lock));
    const [reason] = conflictsOf({ ...problem, pins: [...problem.pins, ...pins, ...wanted] });
    if (reason === undefined) pins.push(...wanted);
    else if (locks.length > 1) {
      admit(locks.slice(0, locks.length >> 1));
      admit(locks.slice(locks.length >> 1));
    } else {
      const [{ period, kind, cell, type, count }] = locks;
      const decision = { period, kind, ...(cell === undefined ? {} : { cell }), type };
      leeway.push({ ...decision, source: 'lock', promised: count, cause: 'lock_conflict', reason });
    }
  };
  admit(state.locks.filter(isActive).filter(({ period }) => period < state.period + problem.periods));
  return { pins, leeway };
}
