import type { ScaleLinear } from 'd3-scale';
import type { VNode } from 'preact';
import { compact } from '../format.js';

export const PLOT = { height: 250, top: 22, bottom: 226, left: 52, right: 12 };

export function ValueAxis({ y, width }: { y: ScaleLinear<number, number>; width: number }): VNode {
  return (
    <g class="axis">
      {y.ticks(5).map((tick) => (
        <g key={tick} transform={`translate(0,${Math.round(y(tick)) + 0.5})`}>
          <line class={tick === 0 ? 'zero' : ''} x1={PLOT.left} x2={width - PLOT.right} />
          <text x={PLOT.left - 8} dy="0.32em" text-anchor="end">
            {compact(tick)}
          </text>
        </g>
      ))}
    </g>
  );
}

/** Periods or versions along the bottom, as many as fit. */
export function StepAxis({
  steps,
  x,
  width,
}: {
  steps: number[];
  x: (step: number) => number;
  width: number;
}): VNode {
  const room = 14 + 8 * String(steps.at(-1)).length;
  const every = Math.ceil((steps.length * room) / Math.max(room, width - PLOT.left - PLOT.right));
  return (
    <g class="axis">
      {steps
        .filter((step) => step % every === 0)
        .map((step) => (
          <text key={step} x={x(step)} y={PLOT.bottom + 17} text-anchor="middle">
            {step}
          </text>
        ))}
    </g>
  );
}
