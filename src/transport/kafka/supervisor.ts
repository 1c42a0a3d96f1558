import { setTimeout as sleep } from 'node:timers/promises';
import { type Log, reasonOf } from '../transport.js';

const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

/** Sleeps, but not past an abort. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => {});
}

/** Keeps jobs running, and knows which of them are not doing their work. */
export class Supervisor {
  private readonly troubles = new Map<string, string>();

  constructor(
    private readonly log: Log,
    private readonly failed?: (error: unknown) => void,
  ) {}

  problems(): string[] {
    return [...this.troubles].map(([job, trouble]) => `${job}: ${trouble}`);
  }

  /** Runs `step` again and again until the abort. The job is healthy from when it calls `working` until it throws. */
  async keep(job: string, signal: AbortSignal, step: (working: () => void) => Promise<void>): Promise<void> {
    let pauseMs = FIRST_PAUSE_MS;
    let logged: string | undefined;
    const working = (): void => {
      if (logged !== undefined) this.log.info({ job }, 'Working again');
      logged = undefined;
      pauseMs = FIRST_PAUSE_MS;
      this.troubles.delete(job);
    };
    this.troubles.set(job, 'starting');
    while (!signal.aborted) {
      try {
        await step(working);
      } catch (error) {
        if (signal.aborted) break;
        const reason = reasonOf(error);
        this.troubles.set(job, reason);
        if (reason !== logged) this.log.warn({ job, reason }, 'Trouble with Kafka; trying again');
        logged = reason;
        this.failed?.(error);
        await pause(pauseMs, signal);
        pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
      }
    }
    this.troubles.delete(job);
  }
}
