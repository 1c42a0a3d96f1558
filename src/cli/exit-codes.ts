export const EXIT = {
  fault: 1,
  badInput: 2,
  /** The plan of `solve` is short, or the plan of `check` breaks a rule. */
  unsatisfied: 3,
  /** As shells report a command that Ctrl-C ended. */
  interrupted: 130,
} as const;
