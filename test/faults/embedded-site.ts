import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Journal } from '../../src/transport/embedded/journal.js';
import { unpack } from '../../src/transport/snapshot.js';
import type { Event } from './feed.js';
import { until } from './replica.js';
import { type Fault, Site } from './site.js';

/** What is being written, known by a text near its start. */
const WRITES = { events: '{"type":"records"', commit: '{"type":"commit"', output: '{"specversion"' };

export class EmbeddedSite extends Site {
  constructor(
    settings: Record<string, string> = {},
    private readonly folder = mkdtempSync(join(tmpdir(), 'dcrs-faults-')),
  ) {
    super({ DCRS_DATA: folder, ...settings });
  }

  readonly faults: Record<string, Fault> = {
    'embedded-kill': async (random) => {
      await sleep(random.int(0, 700));
      await this.stopAll('SIGKILL');
      await this.add();
      return '';
    },

    'torn-events': this.tear('events'),
    'torn-commit': this.tear('commit'),
    'torn-output': this.tear('output'),

    // A limit on file size fails writes as a full disk does, partly and then wholly, and needs no privilege.
    'full-disk': async (random) => {
      const [replica] = this.replicas;
      const limit = (bytes: number | string) =>
        execFileSync('prlimit', [`--pid=${replica.child.pid}`, `--fsize=${bytes}:`]);
      limit(statSync(join(this.folder, 'journal.log')).size + random.int(0, 4000));
      await until('the daemon to say that it cannot write', async () => (await replica.readiness()) === 503);
      await sleep(random.int(0, 1500));
      if (random.chance(0.7)) return limit('unlimited') && 'freed';
      await this.stopAll('SIGKILL');
      await this.add();
      return 'killed while full';
    },
  };

  async open() {
    await this.add();
  }

  async send(events: Event[]) {
    return (await this.replicas[0]?.request('/events', events))?.status === 202;
  }

  async read(topic: string) {
    return readFileSync(join(this.folder, `${topic}.jsonl`), 'utf8')
      .split('\n')
      .slice(0, -1);
  }

  async snapshots() {
    const journal = await Journal.open(this.folder, console);
    await journal.close();
    return new Map([...journal.snapshots].map(([key, snapshot]) => [key, unpack(snapshot)]));
  }

  override async destroy() {
    await super.destroy();
    rmSync(this.folder, { recursive: true });
  }

  private tear(what: keyof typeof WRITES): Fault {
    return async (random) => {
      const share = random.real(0, 1);
      await until('a write', () => this.replicas[0].suffer({ at: 'write', naming: WRITES[what], share }));
      await this.stopAll('SIGKILL');
      await this.add();
      return `at ${Math.round(100 * share)}%`;
    };
  }
}
