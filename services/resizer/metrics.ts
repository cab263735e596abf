import { Counter, Gauge, Histogram } from 'prom-client';

// The label `lane` names the queue. Dashboards rely on that spelling.

export const renderSeconds = new Histogram({
  name: 'vitrine_render_seconds',
  help: 'Renders, each of one original, by queue (`lane`: photo, poster, video, clip), by trigger (demand, ahead) and by outcome.',
  labelNames: ['lane', 'trigger', 'outcome'],
  buckets: [0.05, 0.15, 0.5, 2, 10, 60, 600],
});

export const rendersWaiting = new Gauge({
  name: 'vitrine_renders_waiting',
  help: 'Renders that wait for their turn, by queue (`lane`).',
  labelNames: ['lane'],
});

export const rendersRefused = new Counter({
  name: 'vitrine_renders_refused_total',
  help: 'Renders refused because too many waited, by queue (`lane`).',
  labelNames: ['lane'],
});

export const renditionsWritten = new Counter({
  name: 'vitrine_renditions_written_total',
  help: 'Renditions put in the cache, by format.',
  labelNames: ['format'],
});

export const renditionsCleared = new Counter({
  name: 'vitrine_renditions_cleared_total',
  help: 'Old renditions removed from the cache.',
});
