import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { DateTime } from 'luxon';
import { entryOf } from '../../daemon/entries.js';
import { createLog } from '../../daemon/log.js';
import { settingsSchema } from '../../daemon/settings.js';
import type { PlantDetail } from '../../daemon/view.js';
import { loadPlant } from '../../files/load-plant.js';
import { planTables } from '../terminal/plan-tables.js';
import { DemoFeed, MOMENTS_IN_A_WEEK } from './demo-feed.js';
import { runService, type Service } from './service.js';
import { bookedLine, versionText } from './story.js';

export interface DemoOptions {
  port?: number;
  weekSeconds: number;
  weeks?: number;
  seed?: number;
}

const PLANT_FILE = fileURLToPath(new URL('../../../config/plants/pump-works.yaml', import.meta.url));
const LOOK_MS = 100;

/** The real daemon on a journal that is thrown away. It takes no settings, so it can never reach real brokers. */
export async function runDemo(options: DemoOptions): Promise<void> {
  // The feed closes each week long before the calendar would.
  const start = DateTime.utc().startOf('week').plus({ weeks: 1 }).toISODate();
  const plant = { ...(await loadPlant(PLANT_FILE)), calendar: { start, period: 'P1W', timeZone: 'UTC' } };
  const data = await mkdtemp(join(tmpdir(), 'dcrs-demo-'));
  const { port: usualPort } = settingsSchema.parse({});
  const port = options.port ?? ((await isFree(usualPort)) ? usualPort : 0);
  const timeLimit = Math.min(2, options.weekSeconds / MOMENTS_IN_A_WEEK / 2);
  const settings = settingsSchema.parse({ data, port, timeLimit, debounce: 0.1, resolveCron: 'off' });
  try {
    await runService(settings, [plant], createLog('warn'), (service) => play(service, plant.id, options));
  } finally {
    await rm(data, { recursive: true, force: true });
  }
}

async function play({ daemon, url, signal }: Service, plant: string, options: DemoOptions): Promise<void> {
  const { weekSeconds, weeks = Infinity, seed = 1 } = options;
  console.log(`Planning an example plant that rebuilds pumps. A week passes every ${weekSeconds} s.`);
  console.log(`Open ${url} to see the plan. Ctrl-C stops.\n`);
  const feed = new DemoFeed(seed);
  let shown = { version: 0, period: 1 };
  let nextNews = 0;

  while (!signal.aborted) {
    await sleep(LOOK_MS);
    const summary = await daemon.summary(plant);
    // A slow machine gets slow weeks, rather than weeks that close without a plan.
    if (!summary?.plan || (summary.plan.version === shown.version && performance.now() < nextNews)) continue;
    const detail = (await daemon.detail(plant))!;
    if (detail.plan!.version > shown.version) {
      tell(detail, shown.period, url);
      if (shown.version === 0) nextNews = performance.now() + 1000;
      shown = { version: detail.plan!.version, period: detail.plan!.periods[0].period };
    }
    if (shown.period > weeks) return;
    if (performance.now() < nextNews || shown.period < feed.week) continue;
    nextNews = performance.now() + (weekSeconds * 1000) / MOMENTS_IN_A_WEEK;
    const events = feed.next(detail.state);
    await daemon.submit(events.map((event) => entryOf(plant, 'demo', Buffer.from(JSON.stringify(event)))));
  }
}

function tell({ state, plan }: PlantDetail, fromPeriod: number, url: string): void {
  const { version, periods } = plan!;
  for (const booked of state.history.filter(
    ({ period }) => period >= fromPeriod && period < periods[0].period,
  ))
    console.log(`${bookedLine(booked)}  ${url}\n`);
  console.log(`${versionText(plan!)}\n`);
  if (version === 1) console.log(`${planTables(plan!)}\n\nThe page at ${url} draws this plan.\n`);
}

async function isFree(port: number): Promise<boolean> {
  const server = createServer();
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
    await once(server.close(), 'close');
    return true;
  } catch {
    return false;
  }
}
