import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Intake } from '../../src/daemon/intake.js';
import { Planner } from '../../src/daemon/planner.js';
import { decodeHeading, decodeRecord, emptyRecord, encodeRecord } from '../../src/daemon/record.js';
import { event, order, quickSolver } from './support.js';

const solver = quickSolver();

// Written by the first release. It is never written again: a new format gets a fixture of its own.
const stored = readFileSync(new URL('fixtures/record-1.jsonl', import.meta.url));

describe('a stored plant', () => {
  it('of format 1 carries on: its version, history, unplanned event and memory of ids all hold', async () => {
    expect(decodeHeading(stored)).toMatchObject({ period: 2, latest: { version: 2 }, rejectedCount: 1 });
    const record = decodeRecord(stored);
    const planner = new Planner(record, solver, 0.01);
    const [outcomes, booked] = [[], []];
    const intake = new Intake(
      'shop',
      record,
      { clocked: true, holdMs: 0, hasRoomFor: () => true },
      {
        took: (taken, outcome, at) =>
          outcomes.push(outcome) && outcome === 'applied' && planner.note(taken, at),
        booked: (period) => booked.push(period),
        rejected: ({ reason }) => outcomes.push(reason),
      },
    );
    for (const sent of [
      order(40, 3, { id: 'unplanned' }),
      event('period.closed', { period: 2 }, { id: 'new' }),
    ])
      intake.take({ source: 'http', receivedAt: 0, value: Buffer.from(JSON.stringify(sent)) });
    planner.adopt(await planner.draft({}), 0);

    expect(outcomes).toEqual(['duplicate', 'applied']);
    expect(booked).toMatchObject([{ period: 2, planVersion: 2 }]);
    expect(record.plan).toMatchObject({ version: 3, changes: { since: 2, eventCount: 2 } });
    expect(record.plan.periods[0]).toMatchObject({ period: 3, demand: { shaft: 190 } });
    expect(decodeRecord(planner.snapshot())).toEqual(record);
  });

  it('of a later format is refused rather than misread', () => {
    const later = Buffer.from(stored.toString().replace('"format":1', '"format":2'));
    expect(() => decodeRecord(later)).toThrow('has format 2, and this release reads format 1');
  });

  it('does not exist for a name that is no plant', () => {
    expect(encodeRecord({ ...emptyRecord(), rejectedCount: 3 })).toBeNull();
  });
});
