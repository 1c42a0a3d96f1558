import { expect, it } from 'vitest';
import { problemOf } from '../../../src/model/problem-of.js';
import { loadDraft } from '../../../src/solver/search/draft-codec.js';
import { Draft } from '../../../src/solver/search/draft.js';
import { repair } from '../../../src/solver/search/repair.js';
import { Tables } from '../../../src/solver/search/tables.js';
import { loadPlant } from '../../support/plants.js';

it('asks little of a later hire that the news calls for, and most of a new shop with new lots', () => {
  const draft = new Draft(new Tables(problemOf(loadPlant('small-1'))));
  const { tables, standing } = draft;
  loadDraft(draft, []);
  repair(draft);
  standing.adopt(draft, tables.periods);
  expect(standing.gainNeeded(draft)).toBe(0);

  draft.count[tables.slot(0, tables.machines, tables.periods - 1)]++;
  expect(standing.gainNeeded(draft)).toBeCloseTo(1, 2);
  standing.needsShop = true;
  expect(standing.gainNeeded(draft)).toBeLessThan(0.05);

  draft.count[tables.slot(0, tables.machines, 0)] += 10;
  for (let lot = 0; lot < tables.lots; lot++) draft.quantity[lot * tables.periods]++;
  expect(standing.gainNeeded(draft)).toBe(2);
});
