import { describe, expect, it } from 'vitest';
import { buildMilp } from '../../../src/model/milp/build.js';
import { exportModel, MODEL_FORMATS, namesOf } from '../../../src/model/milp/export.js';
import { loadHighs } from '../../../src/solver/highs/load.js';
import { runModel } from '../../../src/solver/highs/run.js';
import { randomProblem } from '../../support/random-problem.js';

const highs = await loadHighs();

const AWKWARD = [
  'a b',
  'a_b',
  'a-b',
  'a_b.1',
  'x\nEnd',
  '__proto__',
  'Fräse',
  '旋盤',
  '>= 3',
  'a,b)',
  'z'.repeat(200),
  `${'z'.repeat(199)}y`,
];

function awkwardModel(seed: number) {
  const problem = randomProblem(seed, 'small');
  for (const items of [problem.cells, problem.machines, problem.workers, problem.parts, problem.products])
    items.forEach((item, at) => (item.id = AWKWARD[(seed + at) % AWKWARD.length]));
  return buildMilp(problem, { unmet: 1000, named: true }).model;
}

describe('an exported model', () => {
  it('has short, plain and distinct names, whatever the ids', () => {
    for (let seed = 0; seed < 36; seed++) {
      for (const names of Object.values(namesOf(awkwardModel(seed)))) {
        expect(new Set(names).size).toBe(names.length);
        expect(
          names.filter((name) => !/^[a-zA-Z]+\([\w.,]{1,230}\)$/.test(name) || /^(row|column)\(/.test(name)),
        ).toEqual([]);
      }
    }
  });

  it.each(MODEL_FORMATS)('reads back from %s with the same size and optimum', (format) => {
    for (let seed = 0; seed < 12; seed++) {
      const model = awkwardModel(seed);
      highs.withModel({ format, data: exportModel(model, format) }, (read) => {
        expect(read.getDimensions()).toMatchObject({ numCols: model.columns, numRows: model.rows });
        read.options.set({ output_flag: false, mip_rel_gap: 1e-6 });
        read.run();
        expect(read.getObjectiveValue(), `seed ${seed}`).toBeCloseTo(runModel(highs, model).objective, 3);
      });
    }
  });
});
