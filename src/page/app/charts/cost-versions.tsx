import { scaleBand, scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { VersionView } from '../../view.js';
import { figure } from '../format.js';
import { groupBy } from '../lists.js';
import { Card } from '../ui/card.js';
import { Folded } from '../ui/folded.js';
import { Table } from '../ui/table.js';
import { useWidth } from '../ui/use-width.js';
import { PLOT, StepAxis, ValueAxis } from './axes.js';

export function CostVersions({ versions }: { versions: VersionView[] }): VNode {
  const [frame, width] = useWidth();
  const [hovered, setHovered] = useState<number>();
  const read = versions.find(({ version }) => version === hovered) ?? versions[versions.length - 1];
  const steps = versions.map(({ version }) => version);
  const costs = versions.map(({ cost }) => cost);

  const x = scaleBand(steps, [PLOT.left, Math.max(PLOT.left, width - PLOT.right)]);
  // The margin keeps a change of a hundredth of a percent from filling the chart.
  const y = scaleLinear(
    [0.98 * Math.min(...costs), Math.max(1, 1.02 * Math.max(...costs))],
    [PLOT.bottom, PLOT.top],
  ).nice(5);
  const middle = (version: number): number => x(version)! + x.bandwidth() / 2;
  const path = line<VersionView>(
    ({ version }) => middle(version),
    ({ cost }) => y(cost),
  );
  const column = { y: PLOT.top, height: PLOT.bottom - PLOT.top };

  return (
    <Card title="Cost by version" note="A line joins the versions that plan the same periods.">
      <ul class="legend readout">
        <li>
          Version <b>{read.version}</b>
        </li>
        <li>
          <i class="key cost" />
          Cost from period {read.period} <b>{figure(read.cost)}</b>
        </li>
      </ul>
      <div ref={frame}>
        <svg
          class="chart"
          height={PLOT.height}
          role="img"
          aria-label="The cost of each version"
          onPointerLeave={() => setHovered(undefined)}
        >
          {groupBy(versions, ({ period }) => period).map(([period, its]) => (
            <g key={period} class={period % 2 ? 'band' : 'band shaded'}>
              <rect x={x(its[0].version)} width={its.length * x.bandwidth()} {...column} />
              {its.length * x.bandwidth() > 62 && (
                <text x={x(its[0].version)! + 2} y={PLOT.top - 7}>
                  Period {period}
                </text>
              )}
            </g>
          ))}
          <ValueAxis y={y} width={width} />
          <StepAxis steps={steps} x={middle} width={width} />
          <g class="curve cost">
            {groupBy(versions, ({ period }) => period).map(([period, its]) => (
              <path key={period} d={path(its)!} />
            ))}
            {versions.map(({ version, cost }) => (
              <circle key={version} cx={middle(version)} cy={y(cost)} r={x.bandwidth() > 9 ? 3 : 1.5} />
            ))}
          </g>
          {steps.map((version) => (
            <rect
              key={version}
              class={`target${version === hovered ? ' read' : ''}`}
              x={x(version)}
              width={x.bandwidth()}
              {...column}
              onPointerEnter={() => setHovered(version)}
            />
          ))}
        </svg>
      </div>
      <Folded label="As a table">
        {() => (
          <Table
            label="Cost of each version"
            columns={['Version', 'From period', 'Cost']}
            rows={versions
              .map(({ version, period, cost }) => [String(version), String(period), figure(cost)])
              .reverse()}
          />
        )}
      </Folded>
    </Card>
  );
}
