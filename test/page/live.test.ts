import { randomUUID } from 'node:crypto';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { scratch, startDcrs } from '../support/cli.js';
import { plantPath } from '../support/plants.js';
import { accessibilityFaults, launch, noBrowser, open, overflow, section } from './browser.js';
import { MARKUP, oddlyNamed } from './fixtures.js';

async function startDaemon(args: string[], env: Record<string, string> = {}) {
  const { child, output, done } = startDcrs(
    ['run', '--port', '0', '--threads', '1', '--time-limit', '0.5', ...args],
    {
      cwd: scratch(),
      env: { DCRS_DEBOUNCE: '0', DCRS_HOLD_TIME: '0', DCRS_RESOLVE_CRON: 'off', ...env },
    },
  );
  const url = await vi.waitUntil(() => /http:\/\/127\.0\.0\.1:\d+/.exec(output.stderr)?.[0], 60_000);
  const send = async (subject: string, type: string, data: object) => {
    const { status } = await fetch(`${url}/events`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ id: randomUUID(), subject, type: `dcrs.${type}`, data }),
    });
    expect(status).toBe(202);
  };
  const kill = () => child.kill('SIGKILL') && done;
  return { url, send, kill };
}

const hasFocus = (page: Page, label: string) =>
  page.getByLabel(label, { exact: true }).evaluate((element) => element === document.activeElement);

describe.skipIf(noBrowser)("the daemon's page in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await launch()));
  afterAll(() => browser?.close());

  it("follows a plant through events and a close, and keeps the reader's place", async () => {
    const { url, send, kill } = await startDaemon(['--plant', plantPath('small-1')]);
    const { page, errors, requests } = await open(browser, url);
    await page.getByRole('radio', { name: 'Period 1, open, current' }).press('ArrowLeft');
    await section(page, 'Shop floor in period 4').getByRole('combobox').selectOption('P1');
    await page.getByLabel('Units', { exact: true }).fill('4');

    await send('small-1', 'demand.set', { part: 'P1', period: 4, quantity: 321 });
    await section(page, 'Change from').getByText('Demand for P1 in period 4 was set to 321').waitFor();
    expect(await section(page, 'Demand,').innerText()).toMatch(/Period\s+4\s+Demand\s+321/);
    await send('small-1', 'period.closed', { period: 1 });
    await send('small-1', 'demand.set', { part: MARKUP, period: 2, quantity: 1 });
    await page.getByRole('radio', { name: 'Period 1, history' }).waitFor();
    await page.getByRole('radio', { name: 'Period 2, committed, current' }).waitFor();
    await section(page, 'Change from').getByText('The close of period 1').waitFor();
    await section(page, 'Rejected events').locator('summary', { hasText: 'planted' }).waitFor();

    expect(await hasFocus(page, 'Units')).toBe(true);
    expect(await page.getByRole('radio', { name: 'Period 4,' }).isChecked()).toBe(true);
    expect(await section(page, 'Demand,').getByRole('combobox').inputValue()).toBe('P1');
    expect(await section(page, 'Cost by version').locator('circle').count()).toBeGreaterThanOrEqual(3);

    await page.keyboard.type('00\n');
    await section(page, 'What if').getByText('Demand for P1 in period 2 rose by 400').waitFor();
    expect(await section(page, 'What if').getByRole('status').innerText()).toMatch(/cost/i);
    expect(await page.locator('#planted').count()).toBe(0);
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.setViewportSize({ width: 320, height: 640 });
    expect(await overflow(page)).toBe(0);
    expect(errors).toEqual([]);
    expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);

    await page.getByLabel('Suppose that').selectOption('Workers leave');
    await page.getByRole('spinbutton', { name: 'Count' }).fill('999');
    await page.keyboard.press('Enter');
    await section(page, 'What if').getByText('Supposition 1 cannot hold').waitFor();

    await kill();
    await page.getByRole('alert').getByText('cannot be reached').waitFor();
    expect(await section(page, 'Shop floor in period 4').isVisible()).toBe(true);
  });

  it('lists plants as they are defined, stays on the one shown, and can be paused', async () => {
    const { url, send } = await startDaemon(['--plant', plantPath('paper-as-printed')]);
    const { page } = await open(browser, url);
    const plants = page.getByRole('navigation', { name: 'Plants' });
    await plants.getByRole('link', { name: 'paper-as-printed Short' }).waitFor();

    await page.getByRole('button', { name: 'Pause' }).click();
    const plant = oddlyNamed();
    await send(plant.id, 'plant.defined', plant);
    await expect(plants.getByText(plant.id).waitFor({ timeout: 1500 })).rejects.toThrow('Timeout');
    await page.getByRole('button', { name: 'Resume' }).click();
    await plants.getByText(plant.id).waitFor();
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe('paper-as-printed');

    await plants.getByRole('link').first().press('Enter');
    await page.getByRole('group', { name: 'Cell __proto__' }).waitFor();
    await page.goBack();
    await section(page, 'Shortfalls').waitFor();
  });

  it('asks for the token, shows nothing without it, and keeps it out of addresses', async () => {
    const token = randomUUID();
    const { url } = await startDaemon(['--plant', plantPath('paper')], { DCRS_TOKEN: token });
    const { page, requests } = await open(browser, url);
    await page.getByLabel('Token').fill('wrong');
    await page.keyboard.press('Enter');
    await page.getByText('not accepted').waitFor();
    expect(await page.content()).not.toContain('paper');

    await page.getByLabel('Token').fill(token);
    await page.keyboard.press('Enter');
    await section(page, 'Shop floor').waitFor();
    const response = await page.reload();
    await section(page, 'Shop floor').waitFor();
    expect(response!.headers()['content-security-policy']).toContain("default-src 'none'");
    expect([page.url(), ...requests].join()).not.toContain(token);

    const data = `${url}/page/data/plant?id=paper`;
    expect((await fetch(data)).status).toBe(401);
    const headers = { authorization: `Bearer ${token}` };
    const tag = (await fetch(data, { headers })).headers.get('etag')!;
    expect((await fetch(data, { headers: { ...headers, 'if-none-match': tag } })).status).toBe(304);
  });
});
