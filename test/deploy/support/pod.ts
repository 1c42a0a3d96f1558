// Stands in for the kubelet: it lays out a rendered pod's volumes in a folder and starts its container.
import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Manifest, Release } from './chart.js';
import { type Image, startContainer } from './image.js';
import { folder } from './processes.js';

/** By name and key, the Secrets and ConfigMaps that the cluster has before the release. */
export type Existing = Record<string, Record<string, string>>;

export function startPod(image: Image, { pod, container, find }: Release, existing: Existing) {
  const root = folder();
  chmodSync(root, 0o755);
  const mounts: Manifest[] = container.volumeMounts;
  // Without a mount namespace, the mounted paths are the one thing that must change.
  const rooted = (text: string) =>
    mounts.reduce((sum, { mountPath }) => sum.replaceAll(`${mountPath}/`, `${root}${mountPath}/`), text);
  const secret = (name: string, key: string) => {
    expect(existing[name] ?? {}, `the Secret ${name}`).toHaveProperty([key]);
    return existing[name][key];
  };

  for (const { name, mountPath } of mounts) {
    const { configMap, projected } = pod.spec.volumes.find((volume: Manifest) => volume.name === name);
    const files: [string, string][] = configMap
      ? Object.entries(find('ConfigMap', configMap.name)?.data ?? existing[configMap.name])
      : projected.sources.flatMap(({ secret: { name, items } }: Manifest) =>
          items.map(({ key, path }: Manifest) => [path, secret(name, key)]),
        );
    mkdirSync(join(root, mountPath), { recursive: true });
    for (const [file, text] of files)
      writeFileSync(join(root, mountPath, file), rooted(text), { mode: 0o444 });
  }

  const env = (container.env ?? []).map(({ name, value, valueFrom }: Manifest) => [
    name,
    value ?? secret(valueFrom.secretKeyRef.name, valueFrom.secretKeyRef.key),
  ]);
  const { runAsUser, runAsGroup } = pod.spec.securityContext;
  const asUser = { ...image, user: `${runAsUser}:${runAsGroup}` };
  const portOf = (name: string) => container.ports.find((port: Manifest) => port.name === name).containerPort;
  const address = `127.0.0.1:${portOf(find('Service').spec.ports[0].targetPort)}`;
  return {
    ...startContainer(asUser, container.args.map(rooted), Object.fromEntries(env)),
    address,
    async probe(kind: 'startup' | 'liveness' | 'readiness') {
      const { path, port } = container[`${kind}Probe`].httpGet;
      return (await fetch(`http://127.0.0.1:${portOf(port)}${path}`)).status;
    },
  };
}

export type Pod = ReturnType<typeof startPod>;
