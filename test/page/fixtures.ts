import { afterAll } from 'vitest';
import { makePlan } from '../../src/explain/make-plan.js';
import type { PlantState } from '../../src/horizon/state.js';
import { windowOf } from '../../src/horizon/window.js';
import { plantSchema } from '../../src/model/plant.js';
import { SolverPool } from '../../src/solver/pool.js';
import { rawPlant } from '../support/plants.js';

/** Gives a function that makes a real plan with little work. Its thread ends with the test file. */
export function planner() {
  const pool = new SolverPool({ threads: 1 });
  afterAll(() => pool.close());
  return (state: PlantState) =>
    makePlan(pool, { state, problem: windowOf(state) }, { workLimit: 0.02, seed: 1, bound: false });
}

export const MARKUP = '</script><b id="planted">"Q&A"</b><!--';
const LONG_NAME = 'Überholungswerkstatt'.repeat(10);

/** The paper's plant under names that a careless page would trip over. */
export function oddlyNamed() {
  const names = {
    paper: `a/b ${MARKUP}`,
    C1: '__proto__',
    C2: LONG_NAME,
    M1: MARKUP,
    W1: LONG_NAME,
    P2: MARKUP,
    P3: 'constructor',
    P4: LONG_NAME,
  };
  let text = JSON.stringify(rawPlant('paper'));
  for (const [id, name] of Object.entries(names)) text = text.replaceAll(`"${id}"`, JSON.stringify(name));
  return plantSchema.parse(JSON.parse(text));
}
