import type { Draft } from '../draft.js';
import type { Random } from '../random.js';
import type { Tables } from '../tables.js';
import { TUNE } from '../tune.js';
import { cutDisassembly, nudgeDisassembly, raiseDisassembly, shiftWithMaterial } from './disassembly.js';
import { shift } from './lots.js';
import { moveLot, reroute } from './routing.js';
import { addMachine, moveMachines, movePart, refitRow, replaceOne } from './shop.js';

export interface Move {
  /** Changes the draft at random. False means that it found nothing to do, and its changes must be undone. */
  make: (draft: Draft, random: Random) => boolean;
  /** Its temperature, as a multiple of the schedule's. */
  heat: number;
}

/** The moves that make sense for this plant, each repeated in proportion to how often it is tried. */
export function menuOf({ operations, products, cells }: Tables): Move[] {
  const routed = operations > 0 ? 1 : 0;
  const supplied = products > 0 ? 1 : 0;
  const spread = cells > 1 ? routed : 0;
  const shares: [make: Move['make'], share: number, heat: number][] = [
    [reroute, TUNE.reroute * routed, TUNE.hr],
    [moveLot, TUNE.moveLot * spread, TUNE.hr],
    [shift, TUNE.shift, TUNE.hq],
    [nudgeDisassembly, TUNE.nudge * supplied, TUNE.hq],
    [cutDisassembly, TUNE.cut * supplied, TUNE.hd],
    [raiseDisassembly, TUNE.raise * supplied, TUNE.hd],
    [shiftWithMaterial, TUNE.swm * supplied, TUNE.hq],
    [refitRow, TUNE.refit, TUNE.hs],
    [replaceOne, TUNE.replace, TUNE.hs],
    [movePart, TUNE.movePart * routed, TUNE.hs],
    [addMachine, TUNE.addMachine * routed, TUNE.hs],
    [moveMachines, TUNE.moveMachines * spread, TUNE.hs],
  ];
  return shares.flatMap(([make, share, heat]) =>
    new Array<Move>(Math.round(share * 40)).fill({ make, heat }),
  );
}
