import { Daemon } from '../../daemon/daemon.js';
import type { Logger } from '../../daemon/log.js';
import { openTransport } from '../../daemon/open-transport.js';
import type { Settings } from '../../daemon/settings.js';
import { type HttpServer, serve } from '../../http/server.js';
import type { Plant } from '../../model/plant.js';
import { SolverPool } from '../../solver/pool.js';
import { availableThreads } from '../../solver/threads/cpu-limit.js';
import { EXIT } from '../exit-codes.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export interface Service {
  daemon: Daemon;
  url: string;
  /** Aborted by SIGINT and SIGTERM. */
  signal: AbortSignal;
}

/** Runs the daemon with its solver and HTTP for as long as `live` takes, and then shuts all down in order. */
export async function runService(
  settings: Settings,
  plants: readonly Plant[],
  log: Logger,
  live: (service: Service) => Promise<void>,
): Promise<void> {
  const transport = await openTransport(settings, log);
  const threads = settings.threads ?? availableThreads();
  const solver = new SolverPool({ threads });
  const daemon = new Daemon({ settings, transport, solver, threads, log });
  daemon.metrics.watchProcess();

  const stopping = new AbortController();
  const { signal } = stopping;
  // The handlers stay: npm passes on a Ctrl-C that the terminal has already delivered.
  for (const name of SIGNALS) process.on(name, () => stopping.abort());
  let server: HttpServer | undefined;
  try {
    await daemon.start();
    server = await serve(daemon, settings, log);
    const { brokers, data } = settings;
    log.info({ url: server.url, threads, ...(brokers.length > 0 ? { brokers } : { data }) }, 'Listening');
    await daemon.define(plants, signal);
    if (!signal.aborted) await live({ daemon, url: server.url, signal });
  } finally {
    log.info('Stopping');
    setTimeout(() => {
      log.error('The shutdown took too long. What was not committed will be taken again from the journal');
      process.exit(EXIT.fault);
    }, settings.shutdownTimeout * 1000).unref();
    await server?.close();
    await daemon.stop();
    await solver.close();
    log.info('Stopped');
  }
}
