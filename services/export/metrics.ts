import { Counter, Gauge } from 'prom-client';

export const downloadsTotal = new Counter({
  name: 'vitrine_archive_downloads_total',
  help: 'Downloads of archives, by outcome: finished, abandoned, failed or refused.',
  labelNames: ['outcome'],
});

export const downloadsRunning = new Gauge({
  name: 'vitrine_archive_downloads_running',
  help: 'Archives being sent now.',
});

export const archiveBytesTotal = new Counter({
  name: 'vitrine_archive_bytes_total',
  help: 'Bytes of archives sent, by source: originals or cache.',
  labelNames: ['source'],
});
