import { scaleLinear, scaleLog } from 'd3-scale';
import { curveStepAfter, line } from 'd3-shape';
import { PRODUCT, type Run } from './runs.js';

const COLOURS: Record<string, string> = {
  [PRODUCT]: '#0072b2',
  highs: '#d55e00',
  'cp-sat': '#009e73',
  scip: '#cc79a7',
  literal: '#777777',
};
const PANEL = { width: 310, height: 220, left: 48, right: 14, top: 26, bottom: 44 };
const [COLUMNS, LEGEND, EARLIEST, DEAREST] = [3, 52, 0.1, 1.5];

const text = (x: number, y: number, words: string, attributes = '') =>
  `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${words}</text>`;

function panel(plant: string, runs: Run[], longest: number) {
  const best = Math.min(...runs.map(({ cost }) => cost ?? Infinity));
  const [floor, right] = [PANEL.height - PANEL.bottom, PANEL.width - PANEL.right];
  const x = scaleLog([EARLIEST, longest], [PANEL.left, right]).clamp(true);
  const y = scaleLinear([0.98, DEAREST], [floor, PANEL.top]).clamp(true);
  const path = line()
    .x(([seconds]) => x(seconds))
    .y(([, cost]) => y(cost / best))
    .curve(curveStepAfter)
    .digits(1);
  const without = runs.filter(({ cost }) => cost === null).map(({ solver }) => solver);
  return [
    text(PANEL.left, 16, plant, 'font-weight="bold"'),
    ...y
      .ticks(5)
      .flatMap((tick) => [
        `<path d="M${PANEL.left},${y(tick).toFixed(1)}H${right}" stroke="#e4e4e4"/>`,
        text(PANEL.left - 6, y(tick) + 4, `${tick.toFixed(1)}×`, 'text-anchor="end"'),
      ]),
    ...[0.1, 1, 10, 100, 1000]
      .filter((tick) => tick <= longest)
      .map((tick) => text(x(tick), floor + 15, `${tick} s`, 'text-anchor="middle"')),
    ...runs.flatMap(({ solver, trace, seconds, cost }) =>
      cost === null
        ? []
        : [
            `<path d="${path([...trace, [seconds, cost]])}" fill="none" stroke="${COLOURS[solver]}" stroke-width="2"/>`,
            `<circle cx="${x(seconds).toFixed(1)}" cy="${y(cost / best).toFixed(1)}" r="3" fill="${COLOURS[solver]}"/>`,
          ],
    ),
    without.length > 0 ? text(PANEL.left, floor + 31, `No plan: ${without.join(', ')}`, 'fill="#666"') : '',
  ].join('\n');
}

/** One panel a plant: each solver's cost over time, as a multiple of the best that any found. */
export function chartOf(runs: Run[]) {
  const plants = [...new Set(runs.map(({ plant }) => plant))];
  const longest = Math.max(1, ...runs.map(({ seconds }) => seconds));
  const [width, height] = [COLUMNS * PANEL.width, LEGEND + Math.ceil(plants.length / COLUMNS) * PANEL.height];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    text(
      PANEL.left,
      20,
      `Cost over time, as a multiple of the cheapest plan found. Dearer than ${DEAREST}× is drawn at ${DEAREST}×.`,
    ),
    ...[...new Set(runs.map(({ solver }) => solver))].map((solver, at) =>
      text(PANEL.left + 90 * at, 40, `● ${solver}`, `fill="${COLOURS[solver]}" font-weight="bold"`),
    ),
    ...plants.map((plant, at) => {
      const corner = `${(at % COLUMNS) * PANEL.width} ${LEGEND + Math.floor(at / COLUMNS) * PANEL.height}`;
      return `<g transform="translate(${corner})">\n${panel(
        plant,
        runs.filter((run) => run.plant === plant),
        longest,
      )}\n</g>`;
    }),
    '</svg>\n',
  ].join('\n');
}
