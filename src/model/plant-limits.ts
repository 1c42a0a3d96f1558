/** The largest plant accepted. Past any of these, input is refused before work is spent on it. */
export const PLANT_LIMITS = {
  window: 520,
  seriesLength: 10_000,
  cells: 100,
  machines: 500,
  workers: 500,
  parts: 5_000,
  products: 1_000,
  /** Machines or workers of one type. */
  count: 10_000,
  /** Units of a part or product in one period. */
  quantity: 1_000_000_000,
  /** Any cost, and hours. */
  amount: 1e12,
  /** Periods × (operations + cells × machine and worker types). */
  decisions: 500_000,
} as const;
