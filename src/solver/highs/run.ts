import type {
  Highs,
  HighsCallbackMap,
  InterruptCallbackEvent,
  Model,
  ModelData,
  NumberInput,
  OptionValue,
} from 'highs';
import type { LinearModel } from '../../model/milp/linear-model.js';

export interface Limits {
  /** On the clock of `performance.now()`. */
  deadline?: number;
  /** Branch-and-bound nodes. Unlike a deadline, it gives the same result every time. */
  nodes?: number;
  /** Simplex iterations of a model without whole numbers. Reproducible too. */
  iterations?: number;
  /** Polled often, but not inside presolve or a single LP of a branch and bound. */
  shouldStop?: () => boolean;
}

export interface RunOptions extends Limits {
  /** Ignores that columns are whole numbers. */
  relaxed?: boolean;
  /** A value for every column, or NaN to have it filled in. A start that breaks a row is ignored. */
  start?: Float64Array;
  /** The relative gap at which a plan counts as optimal. Default 1e-6. */
  gap?: number;
  /** HiGHS's own options. */
  tuning?: Record<string, OptionValue>;
  onSolution?: (values: Float64Array, objective: number) => void;
  /** Called whenever the proven bound rises. */
  onBound?: (bound: number) => void;
}

export interface RunResult {
  /** `failed` is numerical trouble or an unbounded model. */
  status: 'optimal' | 'stopped' | 'infeasible' | 'failed';
  /** The best solution that keeps every row. */
  values: Float64Array | null;
  /** Infinity without a solution. */
  objective: number;
  /** Proven. -Infinity where nothing is. */
  bound: number;
}

const NODES_TO_COMPLETE = 50;

const NOTHING = { values: null, objective: Infinity, bound: -Infinity };

export const isOver = ({ deadline = Infinity, shouldStop }: Limits): boolean =>
  performance.now() >= deadline || shouldStop?.() === true;

/** The same limits with only a share of the time that is left. */
export function shareOf(limits: Limits, share: number): Limits {
  const now = performance.now();
  return { ...limits, deadline: now + share * ((limits.deadline ?? Infinity) - now) };
}

/** Solves a model on the calling thread, and frees its WebAssembly memory whatever happens. */
export function runModel(highs: Highs, model: LinearModel, options: RunOptions = {}): RunResult {
  const data = dataOf(model, !options.relaxed && model.integer.includes(true));
  const start = options.start && completed(highs, data, options.start, options);
  return solve(highs, data, { ...options, start: start ?? undefined });
}

function solve(highs: Highs, data: ModelData, options: RunOptions): RunResult {
  if (isOver(options)) return { status: 'stopped', ...NOTHING };
  const whole = data.integrality !== undefined;
  const instance = highs.createModel();
  try {
    instance.options.set({ output_flag: false, mip_rel_gap: options.gap ?? 1e-6, ...options.tuning });
    instance.passModel(data);
    if (options.start) instance.setSolution({ colValue: options.start });
    instance.options.set(limitOptions(options));
    instance.run(callbacksOf(highs, options, whole));
    return resultOf(highs, instance, whole);
  } catch (error) {
    const refused =
      error instanceof highs.errors.HighsError && !(error instanceof highs.errors.HighsValidationError);
    if (refused) return { status: 'failed', ...NOTHING };
    throw error;
  } finally {
    instance.dispose();
  }
}

function dataOf(model: LinearModel, whole: boolean): ModelData {
  const size = { numCols: model.columns, numRows: model.rows };
  return {
    ...size,
    colCost: model.cost,
    colLower: model.lower,
    colUpper: model.upper,
    rowLower: model.rowLower,
    rowUpper: model.rowUpper,
    matrix: {
      ...size,
      format: 'csr',
      starts: model.rowStarts,
      indices: model.indices,
      values: model.coefficients,
    },
    integrality: whole ? Int32Array.from(model.integer, Number) : undefined,
  };
}

/**
 * Fills in a start by solving with its known values held. HiGHS would do that itself, but it then reports that
 * smaller model's bounds as if they were the whole model's.
 */
function completed(
  highs: Highs,
  data: ModelData,
  start: Float64Array,
  options: RunOptions,
): Float64Array | null {
  const known = (at: number): boolean => start[at] >= data.colLower[at] && start[at] <= data.colUpper[at];
  if (start.every((_, at) => known(at))) return start;
  const held = (limits: NumberInput): Float64Array =>
    start.map((value, at) => (known(at) ? value : limits[at]));
  const { deadline, shouldStop, tuning } = options;
  const fixed = { ...data, colLower: held(data.colLower), colUpper: held(data.colUpper) };
  return solve(highs, fixed, { deadline, shouldStop, tuning, nodes: NODES_TO_COMPLETE }).values;
}

function limitOptions({ deadline = Infinity, nodes, iterations }: Limits): Record<string, number> {
  return {
    ...(deadline < Infinity && { time_limit: Math.max(0.001, (deadline - performance.now()) / 1000) }),
    ...(nodes !== undefined && { mip_max_nodes: nodes }),
    ...(iterations !== undefined && { simplex_iteration_limit: iterations }),
  };
}

function callbacksOf(highs: Highs, options: RunOptions, whole: boolean): HighsCallbackMap {
  const { shouldStop, onSolution, onBound } = options;
  const { simplexInterrupt, mipInterrupt, mipImprovingSolution } = highs.constants.callbackType;
  const poll = (event: InterruptCallbackEvent): undefined => {
    if (shouldStop?.()) event.interrupt();
  };
  if (!whole) return shouldStop ? { [simplexInterrupt]: poll } : {};
  let proven = -Infinity;
  return {
    [mipInterrupt]: (event): undefined => {
      const bound = event.data.mip_dual_bound ?? -Infinity;
      if (bound > proven && bound < Infinity) onBound?.((proven = bound));
      poll(event);
    },
    [mipImprovingSolution]: ({ data }): undefined => {
      if (data.mip_solution) onSolution?.(data.mip_solution, data.objective_function_value ?? Infinity);
    },
  };
}

function statusOf(highs: Highs, instance: Model): RunResult['status'] {
  const { optimal, infeasible, timeLimit, iterationLimit, solutionLimit, interrupted } =
    highs.constants.modelStatus;
  const code = instance.getModelStatus();
  if (code === optimal) return 'optimal';
  if (code === infeasible) return 'infeasible';
  return [timeLimit, iterationLimit, solutionLimit, interrupted].some((stop) => stop === code)
    ? 'stopped'
    : 'failed';
}

function resultOf(highs: Highs, instance: Model, whole: boolean): RunResult {
  const status = statusOf(highs, instance);
  if (status === 'infeasible' || status === 'failed') return { status, ...NOTHING };
  const { feasible } = highs.constants.solutionStatus;
  const solved = instance.info.get('primal_solution_status') === feasible;
  const objective = solved ? instance.getObjectiveValue() : Infinity;
  const relaxedBound = status === 'optimal' && solved ? objective : -Infinity;
  return {
    status,
    values: solved ? instance.getSolution().colValue : null,
    objective,
    bound: whole ? Math.min(objective, Number(instance.info.get('mip_dual_bound'))) : relaxedBound,
  };
}
