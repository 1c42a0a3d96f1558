/** A number that moves geometrically from its first value to its second as a run goes on, or gets stricter. */
export type Ramp = readonly [first: number, last: number];

export const along = ([first, last]: Ramp, progress: number): number => first * (last / first) ** progress;

/**
 * The search's tuning numbers. Money is always a share of the plant's own costs, so any currency behaves alike.
 * They were fitted on the benchmark's kinds of plant, where the cost changes little with any one of them.
 */
export const TUNING = {
  /** Points on a run's schedule, named for what a run that starts there is still free to change. */
  heat: { everything: 0, machines: 0.25, workers: 0.35, routes: 0.7 },
  /** As a share of what a typical lot costs. */
  temperature: [0.095, 0.0045],
  /** A typical lot counts as costing at least this many trips between cells, as travel's share of the cost grows. */
  leastTrips: [3, 12],
  runs: {
    /** A full run has this many moves for the square of its operations and products over all periods. */
    movesBySize: 6,
    leastMoves: 30_000,
    /** Free runs are this many full ones long for each period, and at most. A single period gains more from restarts. */
    stretch: { each: 0.5, most: 3 },
    /** Where a full run would take this many limits, a thread that also bounds cannot keep up with the others. */
    farTooShort: 8,
    /** How much hotter a run that looks for a new shop may be. */
    mostBoost: 3,
    /** The first run's strictness. Later ones draw theirs from 0 to 1. */
    strictness: 0.25,
    /** The best results that are kept to be reworked. */
    mostKept: 16,
    /** With a plan to hold, the first run and one in this many keep near it. */
    heldEvery: 3,
  },
  /** The last share of a run, in which the temperature falls to nothing. */
  quench: 0.05,
  /** Routes and lots run cooler than the shop: their noise would otherwise hide what a change of shop is worth. */
  moveHeat: { fine: 0.65, material: 1, coarse: 1.5 },
  /** How often each move is tried, in a plant that has use for all of them. */
  moves: {
    reroute: 520,
    moveLot: 120,
    shift: 750,
    replanPart: 30,
    easeOverload: 75,
    easeBacklog: 20,
    easeLack: 20,
    nudgeDisassembly: 120,
    cutDisassembly: 27,
    raiseDisassembly: 30,
    shiftWithMaterial: 54,
    refitRow: 40,
    replaceOne: 48,
    movePart: 9,
    addMachine: 7,
    moveMachines: 1,
  },
  /** The shares of moves on the shop hold for a window this long, and fall with this power of its length. */
  shopMoves: { periods: 6, power: 0.8 },
  /** How often a part that moves to a cell sends another the opposite way. */
  swapShare: 0.4,
  /** The most by which planning a part anew misprices a set-up, as a share of it. */
  lotSizingNoise: 0.6,
  /** An hour is valued as if its machine or hire paid back in this share of the window, or in this many periods. */
  payback: { share: 0.5, periods: 4 },
  /** Easing a slot stops after this many failures. A run is given up if even `hope` more success would not do. */
  relief: { tries: 3, hope: 0.2 },
  /**
   * A share of a run goes to the window in a few buckets, and the rest starts at `heat`. In a short window that pays
   * only where a mean lot has many units: small ones need the hot start for themselves.
   */
  coarse: {
    share: 0.22,
    heat: 0.15,
    windows: [
      { leastPeriods: 8, leastUnits: 0, buckets: 2 },
      { leastPeriods: 5, leastUnits: 20, buckets: 1 },
    ],
  },
  /** How often a run adapts its penalties. */
  epochs: 400,
  /** From here on, penalties only rise, and fast, so that the run ends in a valid plan. */
  closing: 0.9,
  penalties: {
    /** The least penalties, as multiples of what an hour or a recovered part is worth. */
    floors: { machine: [0.3, 6], worker: [0.7, 1.6], part: [0.75, 1.8] },
    /** The factors for an epoch in which a rule is broken and for one in which it is kept, by a run's strictness. */
    rise: [1.06, 1.25],
    fall: [0.975, 0.995],
    closingRise: 1.4,
    /** In periods of one machine or worker: what any overload counts as more, by strictness, and one on an empty slot. */
    overloadStep: [0.006, 0.06],
    emptyStep: 0.35,
    /** How much dearer an hour of overload gets with each such period. */
    curvature: 0.2,
    /** What the floors are multiplied by at the very end. */
    lastFloor: 30,
  },
  /** The share of its wage that an idle hour is refunded at first, and the power by which that fades. */
  idleRefund: { first: 0.95, fade: 2.6 },
  standing: {
    /** What leaving a count costs, in temperatures. The shop then changes only where that pays. */
    pull: { usual: 4, slid: 1 },
    /** A change in the second period, as a share of one in the first. It falls with the distance. */
    laterWeight: 0.1,
    /** In shares of `minGain`: what changed lots and routes must save for their share of a period's, and at most. */
    work: { slope: 4, most: 0.75 },
    /** What is added for the share of everything that changes, so that the smaller of two changes wins. */
    tieBreak: 0.25,
    /** The most runs that try to keep a repair out of the first period. */
    sparingRuns: 8,
    /** How much cheaper another period must be for cores to be bought then instead. */
    orderMargin: 0.25,
  },
  /** Shares of a solve's time, for a thread that is alone and for one beside others. */
  shares: {
    repair: { usual: 0.5, slid: 0.1 },
    beforeProof: 0.2,
    besideProof: 0.5,
    whileShort: 0.1,
    proof: { alone: 0.85, beside: 0.95 },
    bound: { alone: 0.28, beside: 0.4, quick: 0.12, outrun: 1 },
    beforeNeighbourhoods: { alone: 0.45, beside: 0.25 },
  },
  repair: {
    /** A first plan that takes longer than this leaves the rest of the demand to the search. */
    mostSeconds: 12,
    /** How many earlier periods may make up for a backlog. */
    lookBack: { usual: 12, vast: 3 },
    /** From this many routes in a window, the first choices that work are taken. */
    vastRoutes: 40_000,
    /** Up to this many cells, each is tried for each operation. */
    fewCells: 8,
  },
} as const;
