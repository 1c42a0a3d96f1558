export const TUNE: Record<string, number> = Object.assign(
  { len: 300, pow: 1.5, lpx: 10, ucap: 2, look: 200, t0: 0.18, t1: 0.003, w0: 0.3, w1: 1.5, k0: 0.6, k1: 10, m0: 0.7, m1: 2, up: 1.08, dn: 0.97, fade: 0.5, idle: 1, absent: 0.6, epochs: 400, step: 0.005, curve: 0, insist: 0.1,
    reroute: 30, moveLot: 5, shift: 40, nudge: 4, cut: 2, raise: 1, swm: 3, refit: 1, replace: 1, movePart: 0.4, addMachine: 0.2, moveMachines: 0.05 },
  JSON.parse(process.env.TUNE ?? '{}') as Record<string, number>,
);
