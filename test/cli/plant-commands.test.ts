import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadPlant } from '../../src/files/load-plant.js';
import { fixture } from '../files/support.js';
import { dcrs, scratch } from '../support/cli.js';
import { plantPath } from '../support/plants.js';

test('init writes one commented plant in any format, which convert keeps, and never writes over data', async () => {
  const cwd = scratch();
  for (const args of [['init'], ['init', 'tables'], ['convert', 'tables', 'plant.xlsx']]) {
    expect((await dcrs(args, { cwd })).code).toBe(0);
  }
  expect(await loadPlant(join(cwd, 'plant.xlsx'))).toEqual(await loadPlant(join(cwd, 'plant.yaml')));
  for (const file of ['plant.yaml', 'tables/demand.csv'])
    expect(readFileSync(join(cwd, file), 'utf8')).toMatch(/^# /);

  writeFileSync(join(cwd, 'plant.yaml'), 'mine');
  expect(await dcrs(['init'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(readFileSync(join(cwd, 'plant.yaml'), 'utf8')).toBe('mine');
});

test('validate lists the faults of several plants, for people or as JSON', async () => {
  const files = [plantPath('paper'), fixture('faulty.xlsx')];
  expect(await dcrs(['validate', ...files])).toEqual({
    code: 2,
    stdout: expect.stringContaining('"paper" has 2 cells'),
    stderr: expect.stringMatching(/5 faults[^]*sheet Machines, row 4, column E/),
  });
  const { code, stdout } = await dcrs(['validate', ...files, '--json']);
  expect(code).toBe(2);
  expect(JSON.parse(stdout).faults[3]).toMatchObject({
    sheet: 'Machines',
    row: 4,
    column: 'E',
    path: 'installCost',
  });
});

test.each([
  [['--version'], 0, /^\d+\.\d+\.\d+/],
  [['solve', '--help'], 0, /Examples:\n {2}dcrs solve/],
  [[], 2, /Usage: dcrs/],
  [['slove'], 2, /Did you mean solve/],
  [['solve', 'plant.json', '--time-limit', '0'], 2, /seconds above 0/],
  [['check', plantPath('paper'), '-'], 3, /the plan lists this period 0 times/],
])('dcrs %j exits %d', async (args, code, output) => {
  const result = await dcrs(args, { input: '{"periods":[]}' });
  expect(result.code).toBe(code);
  expect(code === 2 ? result.stderr : result.stdout).toMatch(output);
});
