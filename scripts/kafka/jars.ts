import { execFile, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const pom = fileURLToPath(new URL('pom.xml', import.meta.url));
const COPY_JARS = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';
const shell = process.platform === 'win32';

/** Whether this machine can run Kafka 4 from Maven's jars: Java 17 or later, and Maven. */
export function canRunLocalBroker(): boolean {
  const java = /version "(\d+)/.exec(spawnSync('java', ['-version'], { encoding: 'utf8' }).stderr ?? '');
  return Number(java?.[1]) >= 17 && spawnSync('mvn', ['--version'], { shell }).status === 0;
}

/** The folder of the broker's jars in the user's cache. The first call has Maven fill it. */
export async function brokerJars(): Promise<string> {
  const digest = createHash('sha256')
    .update(await readFile(pom))
    .digest('hex');
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const folder = join(cache, 'dcrs-planner', `kafka-${digest.slice(0, 12)}`);
  if (existsSync(folder)) return folder;

  console.error(`Fetching Apache Kafka's jars with Maven into ${folder}`);
  await mkdir(dirname(folder), { recursive: true });
  const partial = await mkdtemp(`${folder}-`);
  try {
    const args = ['-B', '-q', '-f', pom, COPY_JARS, '-DincludeScope=runtime', `-DoutputDirectory=${partial}`];
    await promisify(execFile)('mvn', args, { shell });
    await rename(partial, folder);
  } catch (error) {
    await rm(partial, { recursive: true, force: true });
    // Another process may have filled the folder first.
    if (!existsSync(folder)) {
      const { stdout = '' } = error as { stdout?: string };
      throw new Error(`Maven could not fetch Kafka's jars.\n${stdout}`, { cause: error });
    }
  }
  return folder;
}
