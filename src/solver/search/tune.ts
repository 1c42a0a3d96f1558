export const TUNE: Record<string, number> = Object.assign(
  { len: 300, pow: 1.5, lpx: 10, ucap: 2, look: 200, epochs: 400,
    t0: 0.2, t1: 0.004, w0: 0.5, w1: 1.5, k0: 0.6, k1: 8, m0: 1, m1: 2, up: 0.08, dn: 0.03, cup: 0.4, close: 0.1, idle: 0.9, ipow: 1, absent: 0.6, step: 0.005, curve: 0.3, insist: 0.1, peak: 0.4, tries: 6, hr: 1, hq: 0.7, hd: 1, hs: 1.3,
    reroute: 30, moveLot: 5, shift: 40, nudge: 4, cut: 4, raise: 1.5, swm: 3, refit: 1, replace: 1.5, movePart: 0.4, addMachine: 0.2, moveMachines: 0.06 },
  JSON.parse(process.env.TUNE ?? '{}') as Record<string, number>,
);
