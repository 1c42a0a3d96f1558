import { createHash } from 'node:crypto';
import type { PublishedPlan } from '../explain/schema/published-plan.js';
import { initialState } from '../horizon/state.js';
import type { Plant } from '../model/plant.js';
import { readAsset } from './assets.js';
import { plantView } from './plant-view.js';
import { policyOf, shell } from './shell.js';

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** One plan as the daemon's page shows it, in one HTML file that asks for nothing else. */
export function renderReport({ plant, plan }: { plant: Plant; plan: PublishedPlan }): string {
  const view = plantView(initialState(plant), plan, []);
  // Without a "<", no id can end the element that holds the data.
  const data = JSON.stringify(view).replaceAll('<', '\\u003c');
  const [script, style] = [readAsset('app.js'), readAsset('app.css')];
  const policy = policyOf([`script-src ${hashOf(script)}`, `style-src ${hashOf(style)}`]);
  return shell({
    title: `${plant.id} · dcrs-planner`,
    head: `<meta http-equiv="Content-Security-Policy" content="${policy}">\n<style>${style}</style>`,
    scripts: `<script type="application/json" id="report">${data}</script>\n<script>${script}</script>`,
  });
}
