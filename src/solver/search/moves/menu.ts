import type { Draft } from '../draft.js';
import type { Random } from '../random.js';
import type { Tables } from '../tables.js';
import { TUNE } from '../tune.js';
import { cutDisassembly, nudgeDisassembly, raiseDisassembly, shiftWithMaterial } from './disassembly.js';
import { shift } from './lots.js';
import { moveLot, reroute } from './routing.js';
import { addMachine, moveMachines, movePart, refitRow, replaceOne } from './shop.js';

/** Changes the draft at random. False means that it found nothing to do, and its changes must be undone. */
export type Move = (draft: Draft, random: Random) => boolean;

/** The moves that make sense for this plant, each repeated in proportion to how often it is tried. */
export function menuOf({ operations, products, cells }: Tables): Move[] {
  const routed = operations > 0 ? 1 : 0;
  const supplied = products > 0 ? 1 : 0;
  const spread = cells > 1 ? routed : 0;
  const shares: [Move, number][] = [
    [reroute, TUNE.reroute * routed],
    [moveLot, TUNE.moveLot * spread],
    [shift, TUNE.shift],
    [nudgeDisassembly, TUNE.nudge * supplied],
    [cutDisassembly, TUNE.cut * supplied],
    [raiseDisassembly, TUNE.raise * supplied],
    [shiftWithMaterial, TUNE.swm * supplied],
    [refitRow, TUNE.refit],
    [replaceOne, TUNE.replace],
    [movePart, TUNE.movePart * routed],
    [addMachine, TUNE.addMachine * routed],
    [moveMachines, TUNE.moveMachines * spread],
  ];
  return shares.flatMap(([move, share]) => new Array<Move>(Math.round(share * 40)).fill(move));
}
