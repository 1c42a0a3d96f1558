// The solver on its own:
// `npm run bench:solver -- [quality] [replanning] [scaling] [memory] [window-end] [--plants a,b]`.
import { parseArgs } from 'node:util';
import { memory, scaling } from './solver/footprint.js';
import { quality } from './solver/quality.js';
import { replanning } from './solver/replanning.js';
import { windowEnd } from './solver/window-end.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { plants: { type: 'string' }, seeds: { type: 'string', default: '5' } },
});
const parts: Record<string, () => Promise<object[]>> = {
  quality: () => quality(values.plants?.split(','), Number(values.seeds)),
  replanning,
  scaling,
  memory,
  'window-end': windowEnd,
};

for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) {
  if (!Object.hasOwn(parts, name))
    throw new Error(`"${name}" is not one of ${Object.keys(parts).join(', ')}`);
  console.log(name);
  console.table(await parts[name]());
}
