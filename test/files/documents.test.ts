import { readFileSync, truncateSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { FILE_LIMITS } from '../../src/files/limits.js';
import { loadPlant } from '../../src/files/load-plant.js';
import { plantYaml } from '../../src/files/plant/to-document.js';
import { loadPlant as cleanPlant, plantPath, rawPlant } from '../support/plants.js';
import { faultsIn, fileWith } from './support.js';

const json = readFileSync(plantPath('paper'), 'utf8');
const yaml = plantYaml(rawPlant('paper'));
const paper = cleanPlant('paper');
const load = (name: string, content: string | Buffer) => loadPlant(fileWith(name, content));

describe('encodings', () => {
  const named = json.replace('"paper"', '"Größe €"').replaceAll('\n', '\r\n');

  test.each([
    ['utf8', true],
    ['utf-16le', true],
    ['utf-16le', false],
    ['utf-16be', true],
    ['utf-32le', true],
    ['windows-1252', false],
  ])('%s, with a byte-order mark: %s', async (encoding, addBOM) => {
    expect(await load('p.json', iconv.encode(named, encoding, { addBOM }))).toEqual({
      ...paper,
      id: 'Größe €',
    });
  });

  test('another code page, or a mix, is refused at its line', async () => {
    const cyrillic = iconv.encode(json.replace('"paper"', '"Заводской"'), 'windows-1251');
    expect(await faultsIn(load('p.json', cyrillic))).toEqual([expect.stringMatching(/line 2: .*code page/)]);
    const mixed = Buffer.concat([
      Buffer.from('# Größe\n'),
      Buffer.from('# café\n', 'latin1'),
      Buffer.from(yaml),
    ]);
    expect(await faultsIn(load('p.yaml', mixed))).toEqual([expect.stringMatching(/line 2: .*not UTF-8/)]);
  });
});

test('JSON may have comments, trailing commas and numbers as text', async () => {
  const loose = `// ours\n${json.replace('"window":2}', '"window":"2",}').replace('[30,40]', '["30", 40]')}`;
  expect(await load('p.json', loose)).toEqual(paper);
});

test('YAML keeps ids as they are spelt', async () => {
  const plant = await load(
    'p.yaml',
    yaml.replaceAll('M1', '007').replaceAll('M2', '1.10').replaceAll('W1', 'true'),
  );
  expect(plant.machines.map(({ id }) => id)).toEqual(['007', '1.10', 'M3']);
  expect(plant.parts[0].operations['007']).toEqual({ true: 0.04, W2: 0.02 });
});

test('YAML anchors and merges work', async () => {
  const cells =
    'cells:\n  - &cell { id: C1, minMachines: 2, maxMachines: 5, minWorkers: 3 }\n  - { id: C2, <<: *cell }\n';
  expect(await load('p.yml', yaml.replace(/^cells:\n( .*\n)+/m, cells))).toEqual(paper);
});

test('all faults come at once, with those between fields beside those within', async () => {
  const faulty = json
    .replace('"window":2', '"window":2,"window":2.5')
    .replace('"id":"C2","minMachines":2', '"id":"C2","minMachines":6')
    .replace('"purchaseCost":4000', '"purchasCost":4000')
    .replace('[470,490]', '[470,-1]')
    .replace('"M2":{"W3":0.04', '"M2":{"W33":0.04')
    .replace('"id":"R3"', '"id":"R2"')
    .replace('"setupCost":[22,30],', '');
  expect(await faultsIn(load('p.json', faulty))).toEqual([
    'p.json, line 3: the key "window" is given twice, first on line 3',
    'p.json, line 3: horizon.window: expected a whole number, found 2.5',
    'p.json, line 6: cells[1].minMachines: 6 is above maxMachines, 5',
    'p.json, line 9: machines[0].purchasCost: "purchasCost" is not a known key; did you mean "purchaseCost"?',
    'p.json, line 14: workers[0].salary[1]: expected at least 0, found -1',
    'p.json, line 21: parts[1].operations.M2.W33: "W33" is not listed in workers; did you mean "W3"?',
    'p.json, line 26: products[0].setupCost: a value is needed',
    'p.json, line 28: products[2].id: "R2" is listed twice in products',
  ]);
});

test('faults in YAML have their lines', async () => {
  expect(
    await faultsIn(load('p.yaml', yaml.replace('window: 2', 'window: 2\n  forzen: 1\n  window: 3'))),
  ).toEqual([
    'p.yaml, line 4: horizon.forzen: "forzen" is not a known key; did you mean "frozen"?',
    'p.yaml, line 5: the key "window" is given twice, first on line 3',
  ]);
});

test('a thousands separator that splits a list in brackets is noticed', async () => {
  const split = yaml.replace('[ 0, 1550 ]', '[ 0, 1,550 ]');
  expect(await faultsIn(load('p.yaml', split))).toEqual([
    expect.stringMatching(/"1,550" could be one number or two/),
  ]);
  expect((await load('p.yaml', yaml.replace('[ 0, 1550 ]', '[1,550]'))).parts[0].demand).toEqual([1, 550]);
});

test("the calendar's start may be spelt in any unambiguous way", async () => {
  const starting = (start: string) =>
    load('p.yaml', `${yaml}calendar: { start: ${start}, period: P1W, timeZone: UTC }`);
  expect((await starting('4 Jan 2027 06:00')).calendar?.start).toBe('2027-01-04T06:00:00');
  expect(await faultsIn(starting('04/01/2027'))).toEqual([
    expect.stringContaining('2027-01-04 or 2027-04-01'),
  ]);
});

const aliasBomb = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`).join(
  '\n',
);

test.each([
  ['p.json', '', /the file is empty/],
  ['p.json', '[]', /expected keys with values, found a list/],
  ['p.json', '{\n"id": "a"\n"cells": []}', /line 3: .*expected a comma/],
  ['p.json', '['.repeat(100_000), /64 levels/],
  ['p.json', JSON.stringify({ parts: Array(5001).fill({}) }), /parts: expected at most 5,000 items/],
  ['p.yaml', `a0: &a0 1\n${aliasBomb}`, /aliases expand past the limit/],
  ['p.yaml', 'a: &a [*a]', /no anchor &a/],
  ['p.yaml', 'a:\n\tb: 1', /line 2: .*Tabs/],
  ['p.yaml', `${yaml}---\n${yaml}`, /second document/],
  ['p.csv', 'id\n', /name the folder/],
  ['p.xlsx', json, /not a workbook/],
])('%s is refused with its cause (%#)', async (name, content, cause) => {
  expect(await faultsIn(load(name, content))).toEqual([expect.stringMatching(cause)]);
});

test('a file that is missing or too large is bad input', async () => {
  const path = fileWith('p.json', '');
  truncateSync(path, FILE_LIMITS.bytes + 1);
  expect(await faultsIn(loadPlant(path))).toEqual(['p.json: the file is over the limit of 64 MiB']);
  expect(await faultsIn(loadPlant(`${path}l`))).toEqual(['p.jsonl: there is no such file or folder']);
});
