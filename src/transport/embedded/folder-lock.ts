import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFile, readlink, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TransportError } from '../transport.js';

const TOUCH_MS = 1000;
const SILENCE_MS = 6000;

interface Holder {
  pid: number;
  /** Processes with the same place see each other's sockets. */
  place: string;
}

/**
 * Keeps a second process out of a folder, and gives the function that lets go.
 *
 * On one machine the lock is a listening socket, which the system frees the moment its process dies.
 * Another container or machine cannot see that socket, so the holder also keeps touching a file.
 */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const file = join(folder, 'lock');
  const place = `${hostname()} ${await readlink('/proc/self/ns/net').catch(() => '')}`.trim();
  const holder = await readFile(file, 'utf8')
    .then((text) => JSON.parse(text) as Holder | null)
    .catch(() => null);
  const inUse = new TransportError(
    'folder-in-use',
    `The data folder ${folder} is in use by ${holder ? `process ${holder.pid} on ${holder.place.split(' ')[0]}` : 'another process'}. Stop it, or choose another folder.`,
  );

  const socket = await listen(await socketName(folder));
  if (!socket) throw inUse;
  try {
    if (holder && holder.place !== place && (await isBeingTouched(file))) throw inUse;
    await writeFile(file, JSON.stringify({ pid: process.pid, place } satisfies Holder));
  } catch (error) {
    socket.close();
    throw error;
  }
  const touch = setInterval(
    () => void utimes(file, new Date(), new Date()).catch(() => {}),
    TOUCH_MS,
  ).unref();
  return async () => {
    clearInterval(touch);
    await rm(file, { force: true });
    await once(socket.close(), 'close');
  };
}

async function socketName(folder: string): Promise<string> {
  const { dev, ino } = await stat(folder, { bigint: true });
  const name = `dcrs-${createHash('sha256').update(`${dev}:${ino}`).digest('hex').slice(0, 24)}`;
  if (process.platform === 'linux') return `\0${name}`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\${name}`;

  // Elsewhere a socket is a file, which outlives a killed process.
  const path = join(tmpdir(), name);
  const probe = connect(path);
  await once(probe, 'connect').catch(() => rm(path, { force: true }));
  probe.destroy();
  return path;
}

async function listen(name: string): Promise<Server | undefined> {
  const server = createServer((visitor) => visitor.destroy()).unref();
  try {
    await once(server.listen(name), 'listening');
    return server;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') return undefined;
    throw error;
  }
}

/** Watches for a change rather than comparing times, as the holder's clock may differ from ours. */
async function isBeingTouched(file: string): Promise<boolean> {
  const touchedAt = async (): Promise<number | undefined> =>
    (await stat(file).catch(() => undefined))?.mtimeMs;
  const first = await touchedAt();
  for (let waited = 0; waited < SILENCE_MS; waited += TOUCH_MS / 4) {
    await sleep(TOUCH_MS / 4);
    const now = await touchedAt();
    if (now !== first) return now !== undefined;
  }
  return false;
}
