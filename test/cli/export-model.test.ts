import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dcrs, scratch } from '../support/cli.js';
import { plantPath, rawPlant } from '../support/plants.js';

describe('dcrs export-model', () => {
  it("writes the format of the file's name, with named rows", async () => {
    const out = join(scratch(), 'paper.LP');
    expect((await dcrs(['export-model', plantPath('paper'), out, '--unmet', '34'])).code).toBe(0);
    expect(readFileSync(out, 'utf8')).toMatch(
      /^Minimize[^]* unmet\(window\):[^:]*<= 34\n[^]* workersHours\(C1,W4,1\):/,
    );
  });

  it('prints MPS without a file', async () => {
    expect((await dcrs(['export-model', plantPath('paper')])).stdout).toMatch(/^NAME dcrs\n[^]*\nENDATA\n$/);
  });

  it('refuses an unknown format and a model too large to use', async () => {
    const [folder, plant] = [scratch(), rawPlant('huge-1')];
    writeFileSync(join(folder, 'long.json'), JSON.stringify({ ...plant, horizon: { window: 52 } }));
    const unknown = await dcrs(['export-model', plantPath('paper'), join(folder, 'model.txt')]);
    expect(unknown).toMatchObject({ code: 2, stderr: expect.stringContaining('.mps or .lp') });
    const large = await dcrs(['export-model', join(folder, 'long.json')]);
    expect(large).toMatchObject({ code: 2, stderr: expect.stringContaining('route choices') });
  });
});
