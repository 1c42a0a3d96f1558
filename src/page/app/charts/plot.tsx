import { scaleBand, scaleLinear } from 'd3-scale';
import type { ComponentChildren, VNode } from 'preact';
import { compact } from '../format.js';
import { useWidth } from '../ui/use-width.js';

const [HEIGHT, TOP, BOTTOM, LEFT, RIGHT] = [250, 22, 226, 52, 12];

/** Generous for the axes' font, in pixels. */
const LETTER_WIDTH = 7.5;

export interface Scales {
  /** The middle of a step's column. */
  x: (step: number) => number;
  y: (value: number) => number;
  columnWidth: number;
}

interface Props {
  label: string;
  /** Periods or versions: a column each. */
  steps: number[];
  range: [lowest: number, highest: number];
  /** Named runs of columns. */
  bands: { label: string; look: string; first: number; length: number }[];
  highlighted?: number;
  onHover: (step?: number) => void;
  onChoose?: (step: number) => void;
  children: (scales: Scales) => ComponentChildren;
}

/** The axes, bands and pointer targets of a chart. The marks are the caller's. */
export function Plot({ label, steps, range, bands, highlighted, onHover, onChoose, children }: Props): VNode {
  const [frame, width] = useWidth();
  const right = Math.max(LEFT + 1, width - RIGHT);
  const edge = scaleBand(steps, [LEFT, right]);
  const columnWidth = edge.bandwidth();
  const x = (step: number): number => edge(step)! + columnWidth / 2;
  const y = scaleLinear(range, [BOTTOM, TOP]);
  const column = { y: TOP, height: BOTTOM - TOP };
  const labelEvery = Math.ceil((LETTER_WIDTH * (2 + String(steps.at(-1)).length)) / columnWidth);

  return (
    <div ref={frame}>
      <svg class="chart" height={HEIGHT} role="img" aria-label={label} onPointerLeave={() => onHover()}>
        {bands.map((band) => (
          <g key={band.label} class={`band ${band.look}`}>
            <rect x={edge(band.first)} width={band.length * columnWidth} {...column} />
            {band.length * columnWidth > LETTER_WIDTH * band.label.length && (
              <text x={edge(band.first)! + 2} y={TOP - 7}>
                {band.label}
              </text>
            )}
          </g>
        ))}
        <g class="axis">
          {y.ticks(5).map((tick) => (
            <g key={tick} transform={`translate(0,${Math.round(y(tick)) + 0.5})`}>
              <line class={tick === 0 ? 'zero' : ''} x1={LEFT} x2={right} />
              <text x={LEFT - 8} dy="0.32em" text-anchor="end">
                {compact(tick)}
              </text>
            </g>
          ))}
        </g>
        <g class="axis">
          {steps
            .filter((step) => step % labelEvery === 0)
            .map((step) => (
              <text key={step} x={x(step)} y={BOTTOM + 17} text-anchor="middle">
                {step}
              </text>
            ))}
        </g>
        {children({ x, y, columnWidth })}
        {steps.map((step) => (
          <rect
            key={step}
            class={step === highlighted ? 'target read' : 'target'}
            x={edge(step)}
            width={columnWidth}
            {...column}
            onPointerEnter={() => onHover(step)}
            onClick={() => onChoose?.(step)}
          />
        ))}
      </svg>
    </div>
  );
}
