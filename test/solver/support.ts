import { runLane } from '../../src/solver/lane.js';

/** All that one lane reports, run on this thread. */
export async function findingsOf(problem, settings) {
  const findings = [];
  const lane = { problem, seed: 1, index: 0, lanes: 1, minGain: 0, bound: false, ...settings };
  await runLane(
    lane,
    (finding) => findings.push(finding),
    () => false,
  );
  return findings;
}
