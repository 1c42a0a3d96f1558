/** Points on the cooling schedule, named for what a run that starts there is still free to change. */
export const HEAT = { everything: 0, machines: 0.25, workers: 0.5, routes: 0.7, rounding: 0.88 } as const;
