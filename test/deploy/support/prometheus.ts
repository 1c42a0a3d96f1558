import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { freePort } from '../../../scripts/kafka/local-broker.js';
import type { Release } from './chart.js';
import { folder, start } from './processes.js';

/** A real Prometheus that scrapes a release's pods and runs its rules, labelled as the Prometheus Operator would. */
export async function startPrometheus({ find }: Release, targets: string[]) {
  const home = folder();
  const { name, namespace } = find('Service').metadata;
  const config = {
    global: { scrape_interval: '1s', evaluation_interval: '1s' },
    rule_files: ['rules.json'],
    scrape_configs: [
      {
        job_name: name,
        metrics_path: find('ServiceMonitor').spec.endpoints[0].path,
        static_configs: [{ targets, labels: { namespace } }],
      },
    ],
  };
  writeFileSync(join(home, 'config.json'), JSON.stringify(config));
  writeFileSync(join(home, 'rules.json'), JSON.stringify(find('PrometheusRule').spec));
  const address = `127.0.0.1:${await freePort()}`;
  const server = start('prometheus', [
    `--config.file=${join(home, 'config.json')}`,
    `--storage.tsdb.path=${join(home, 'data')}`,
    `--web.listen-address=${address}`,
  ]);

  async function api(path: string, parameters: Record<string, string> = {}) {
    const answer = await (
      await fetch(`http://${address}/api/v1/${path}?${new URLSearchParams(parameters)}`)
    ).json();
    expect(answer, JSON.stringify(parameters)).toMatchObject({ status: 'success' });
    return answer.data;
  }
  async function query(query: string): Promise<{ labels: Record<string, string>; value: number }[]> {
    const { result } = await api('query', { query });
    return result.map(({ metric, value }: { metric: object; value: [number, string] }) => ({
      labels: metric,
      value: Number(value[1]),
    }));
  }
  return { ...server, api, query };
}
