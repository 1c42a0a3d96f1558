import { render } from 'preact';
import type { PlantView } from '../view.js';
import { LiveApp } from './live/live-app.js';
import './notices.js';
import { ReportApp } from './report-app.js';
import './styles/index.css';

const report = document.getElementById('report')?.textContent;

render(
  report ? <ReportApp view={JSON.parse(report) as PlantView} /> : <LiveApp />,
  document.getElementById('app')!,
);
