import { scaleBand, scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { PeriodView } from '../../view.js';
import { figure, STANDINGS } from '../format.js';
import { groupBy, total } from '../lists.js';
import { Card } from '../ui/card.js';
import { Folded } from '../ui/folded.js';
import { type Focus, PartPicker } from '../ui/part-picker.js';
import { Table } from '../ui/table.js';
import { useWidth } from '../ui/use-width.js';
import { PLOT, StepAxis, ValueAxis } from './axes.js';

const SERIES = { demand: 'Demand', production: 'Production', stock: 'Stock', backlog: 'Backlog' };

type Series = keyof typeof SERIES;
type Point = Pick<PeriodView, 'period' | 'standing'> & Record<Series, number>;

const seriesNames = Object.keys(SERIES) as Series[];

function pointOf(now: PeriodView, part: number): Point {
  const units = (series: Series): number => (part < 0 ? total(now[series], Number) : now[series][part]);
  return {
    period: now.period,
    standing: now.standing,
    demand: units('demand'),
    production: units('production'),
    stock: units('stock'),
    backlog: units('backlog'),
  };
}

export function Demand({ periods, shown, parts, part, select }: Focus): VNode {
  const [frame, width] = useWidth();
  const [hovered, setHovered] = useState<number>();
  const points = periods.map((now) => pointOf(now, part === undefined ? -1 : parts.indexOf(part)));
  const read = points.find(({ period }) => period === hovered) ?? points[periods.indexOf(shown)];
  const steps = points.map(({ period }) => period);

  const x = scaleBand(steps, [PLOT.left, Math.max(PLOT.left, width - PLOT.right)]);
  const highest = Math.max(
    5,
    ...points.flatMap(({ demand, production, stock }) => [demand, production, stock]),
  );
  const lowest = -Math.max(...points.map(({ backlog }) => backlog));
  const y = scaleLinear([lowest, 1.05 * highest], [PLOT.bottom, PLOT.top]);
  const middle = (period: number): number => x(period)! + x.bandwidth() / 2;
  const barWidth = Math.min(44, 0.62 * x.bandwidth());
  const column = { y: PLOT.top, height: PLOT.bottom - PLOT.top };

  const bar = (point: Point, series: 'production' | 'backlog'): VNode => (
    <rect
      class={`${series} ${point.standing}`}
      x={middle(point.period) - barWidth / 2}
      width={barWidth}
      y={y(series === 'production' ? point.production : 0)}
      height={point[series] > 0 ? Math.max(2, y(0) - y(point[series])) : 0}
    />
  );
  const curve = (series: 'demand' | 'stock'): VNode => (
    <g class={`curve ${series}`}>
      <path
        d={line<Point>(
          ({ period }) => middle(period),
          (point) => y(point[series]),
        )(points)!}
      />
      {x.bandwidth() > 9 &&
        points.map((point) => (
          <circle key={point.period} cx={middle(point.period)} cy={y(point[series])} r={3} />
        ))}
    </g>
  );

  return (
    <Card
      id="demand"
      title="Demand, production and stock"
      note="Units by period. Stock and backlog are at the period's end."
      tools={<PartPicker parts={parts} part={part} select={select} />}
    >
      <ul class="legend readout">
        <li>
          Period <b>{read.period}</b>
        </li>
        {seriesNames.map((series) => (
          <li key={series}>
            <i class={`key ${series}`} />
            {SERIES[series]} <b>{figure(read[series])}</b>
          </li>
        ))}
      </ul>
      <div ref={frame}>
        <svg
          class="chart"
          height={PLOT.height}
          role="img"
          aria-label={`Demand, production and stock of ${part ?? 'all parts'} by period`}
          onPointerLeave={() => setHovered(undefined)}
        >
          {groupBy(points, ({ standing }) => standing).map(([standing, its]) => (
            <g key={standing} class={`band ${standing}`}>
              <rect x={x(its[0].period)} width={its.length * x.bandwidth()} {...column} />
              {its.length * x.bandwidth() > 7 * STANDINGS[standing].label.length && (
                <text x={x(its[0].period)! + 2} y={PLOT.top - 7}>
                  {STANDINGS[standing].label}
                </text>
              )}
            </g>
          ))}
          <ValueAxis y={y} width={width} />
          <StepAxis steps={steps} x={middle} width={width} />
          {points.map((point) => (
            <g key={point.period}>
              {bar(point, 'production')}
              {bar(point, 'backlog')}
            </g>
          ))}
          {curve('stock')}
          {curve('demand')}
          {steps.map((period) => (
            <rect
              key={period}
              class={`target${period === read.period ? ' read' : ''}`}
              x={x(period)}
              width={x.bandwidth()}
              {...column}
              onPointerEnter={() => setHovered(period)}
              onClick={() => select({ period })}
            />
          ))}
        </svg>
      </div>
      <Folded label="As a table">
        {() => (
          <Table
            label="Demand by period"
            columns={['Period', ...Object.values(SERIES)]}
            rows={points.map((point) => [
              String(point.period),
              ...seriesNames.map((series) => figure(point[series])),
            ])}
          />
        )}
      </Folded>
    </Card>
  );
}
