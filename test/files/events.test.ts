import { expect, test } from 'vitest';
import { readEventLines } from '../../src/files/event-lines.js';
import { type EventOptions, loadEvents } from '../../src/files/load-events.js';
import { faultsIn, fileWith, fixture } from './support.js';

const ORDERS = 'part,period,quantity\nP1,2,1200\nP1,2,1200\nP2,3,-5\n';
const AS_ORDERS = { plant: 'paper', type: 'demand.added' };
const eventsOf = async (name: string, text: string, options: EventOptions = AS_ORDERS) =>
  (await loadEvents(fileWith(name, text), options)).map(({ event }) => event);
const idsOf = async (...given: Parameters<typeof eventsOf>) => (await eventsOf(...given)).map(({ id }) => id);

test('equal rows get different ids, and the same rows saved another way get the same', async () => {
  const ids = await idsOf('a.csv', ORDERS);
  expect(new Set(ids).size).toBe(3);
  expect(
    await idsOf('b.csv', '\ufeffOrders\r\nQuantity;Part;Period\r\n1.200;P1;2\r\n\r\n1 200;P1;2\r\n-5;P2;3'),
  ).toEqual(ids);
});

test('a row that is also in another file counts again, unless both are one batch', async () => {
  const ids = await idsOf('a.csv', ORDERS);
  const longer = `${ORDERS}P1,2,1200\n`;
  expect(new Set([...ids, ...(await idsOf('a.csv', longer))]).size).toBe(7);
  const batch = ids[0].split('-')[0];
  expect(await idsOf('a.csv', longer, { ...AS_ORDERS, batch })).toEqual([...ids, ids[0].replace(/1$/, '3')]);
});

test('a table may mix types, and spell dates and truths its own way', async () => {
  const table = `Id,Plant,Type,Time,Product,Worker,Quantity,Ordered,Salary,From,Until,Period,Actuals
    a,p,Return arrived,13/01/2027 07:00,R1,,12,yes,,,,,
    b,p,dcrs.worker.changed,,,W1,,,"1,250.50",3,01/02/2027,,
    c,p,period.closed,,,,,,,,,1,"{""production"":{""P1"":9}}"`;
  expect(await eventsOf('e.csv', table, { timeZone: 'Europe/Berlin' })).toEqual([
    {
      id: 'a',
      subject: 'p',
      type: 'dcrs.return.arrived',
      time: '2027-01-13T06:00:00Z',
      data: { product: 'R1', quantity: 12, ordered: true },
    },
    {
      id: 'b',
      subject: 'p',
      type: 'dcrs.worker.changed',
      data: { worker: 'W1', salary: 1250.5, from: 3, until: '2027-02-01' },
    },
    {
      id: 'c',
      subject: 'p',
      type: 'dcrs.period.closed',
      data: { period: 1, actuals: { production: { P1: 9 } } },
    },
  ]);
});

test('a workbook, a list and a single event are read too', async () => {
  const [{ event }] = await loadEvents(fixture('orders.xlsx'));
  expect(event).toMatchObject({ subject: 'Süd', data: { part: '007', date: '2027-01-11', quantity: 5 } });
  expect(await eventsOf('e.json', JSON.stringify([event, event], null, 2))).toEqual([event, event]);
  expect(await eventsOf('e.json', JSON.stringify(event, null, 2))).toEqual([event]);
  expect(await eventsOf('e.yaml', `- ${JSON.stringify(event)}`)).toEqual([event]);
});

test('all faults of a table come at once', async () => {
  const table =
    'type,part,date,quantity,time\ndemand.sett,P1,,1,\n,P1,01/02/2027,1,\n,P1,2027-01-04,many,2027-01-04 06:00\n';
  expect(await faultsIn(eventsOf('e.csv', table))).toEqual([
    'e.csv, row 2, column A: type: "demand.sett" is not a type of event; did you mean "dcrs.demand.set"?',
    expect.stringMatching(/row 3, column C: date: .*2027-02-01 or 2027-01-02.*--date-order/),
    'e.csv, row 4, column D: quantity: expected a number, found "many"',
    expect.stringMatching(/row 4, column E: time: .*no offset.*--time-zone/),
  ]);
});

const LINES = '{"data":{"part":"P1","period":1,"quantty":1}}\r\n\r\n{"data":\r\n{"Id":"a","data":{}}\r\n';

test('all faults of JSON Lines come at once', async () => {
  expect(await faultsIn(eventsOf('e.jsonl', LINES))).toEqual([
    'e.jsonl, line 1: data.quantty: "quantty" is not a known key; did you mean "quantity"?',
    expect.stringContaining('line 3: this is not valid JSON'),
    'e.jsonl, line 4: Id: "Id" is not a known key; did you mean "id"?',
  ]);
});

test('lines for a replay pass unchecked, with their numbers', async () => {
  const lines = await readEventLines(fileWith('e.jsonl', LINES));
  expect(lines.map(({ line }) => line)).toEqual([1, 3, 4]);
  expect(lines[1].text).toBe('{"data":');
});
