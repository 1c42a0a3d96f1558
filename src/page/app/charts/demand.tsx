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
import { Plot, type Scales } from './plot.js';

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

function Marks({ points, x, y, columnWidth }: Scales & { points: Point[] }): VNode {
  const barWidth = Math.min(44, 0.62 * columnWidth);
  const bars = (series: 'production' | 'backlog'): VNode[] =>
    points
      .filter((point) => point[series] > 0)
      .map((point) => (
        <rect
          key={point.period}
          class={`${series} ${point.standing}`}
          x={x(point.period) - barWidth / 2}
          width={barWidth}
          y={y(series === 'production' ? point.production : 0)}
          height={Math.max(2, y(0) - y(point[series]))}
        />
      ));
  const curve = (series: 'demand' | 'stock'): VNode => {
    const corners = points.map((point): [number, number] => [x(point.period), y(point[series])]);
    return (
      <g class={`curve ${series}`}>
        <path d={line()(corners)!} />
        {columnWidth > 9 && corners.map(([cx, cy]) => <circle key={cx} cx={cx} cy={cy} r={3} />)}
      </g>
    );
  };
  return (
    <>
      <g>{bars('production')}</g>
      <g>{bars('backlog')}</g>
      {curve('stock')}
      {curve('demand')}
    </>
  );
}

export function Demand({ periods, shown, parts, part, select }: Focus): VNode {
  const [hovered, setHovered] = useState<number>();
  const points = periods.map((now) => pointOf(now, part === undefined ? -1 : parts.indexOf(part)));
  const read = points.find(({ period }) => period === hovered) ?? points[periods.indexOf(shown)];

  const highest = Math.max(
    5,
    ...points.flatMap(({ demand, production, stock }) => [demand, production, stock]),
  );
  const lowest = -Math.max(...points.map(({ backlog }) => backlog));
  const bands = groupBy(points, ({ standing }) => standing).map(([standing, its]) => ({
    label: STANDINGS[standing].label,
    look: standing,
    first: its[0].period,
    length: its.length,
  }));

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
      <Plot
        label={`Demand, production and stock of ${part ?? 'all parts'} by period`}
        steps={points.map(({ period }) => period)}
        range={[lowest, 1.05 * highest]}
        bands={bands}
        highlighted={read.period}
        onHover={setHovered}
        onChoose={(period) => select({ period })}
      >
        {(scales) => <Marks points={points} {...scales} />}
      </Plot>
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
