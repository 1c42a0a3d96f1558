import { join } from 'node:path';
import { parseAllDocuments } from 'yaml';
import { ROOT, run } from './processes.js';

export const CHART = join(ROOT, 'deploy/helm/dcrs-planner');
export const ALERTS = join(CHART, 'files/alerts.yaml');

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Kubernetes' own schemas check the shape.
export type Manifest = Record<string, any>;

/** Helm's flags for one of the sets of values in the chart's ci folder. */
export const valuesFile = (name: string) => ['--values', join(CHART, `ci/${name}-values.yaml`)];

/** What `helm template` makes of the release `shop` in the namespace `plants`. */
export async function render(flags: string[] = [], values: object = {}) {
  const args = ['template', 'shop', CHART, '--namespace', 'plants', ...flags, '--values', '-'];
  const text = await run('helm', args, { input: JSON.stringify(values) });
  const manifests: Manifest[] = parseAllDocuments(text, { version: '1.1' }).map((document) =>
    document.toJS(),
  );
  const find = (kind: string, name?: string) =>
    manifests.find((other) => other.kind === kind && (!name || other.metadata.name === name))!;
  const pod = find('Deployment').spec.template;
  return { manifests, find, pod, container: pod.spec.containers[0] as Manifest };
}

export type Release = Awaited<ReturnType<typeof render>>;
