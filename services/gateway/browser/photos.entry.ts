import { required } from './visitor/elements.js';
import { growGrid } from './visitor/growing-grid.js';
import { attachLightbox } from './visitor/lightbox-history.js';
import { addLiveToPage } from './visitor/live-photo.js';
import { addPlayerStatus } from './visitor/player-status.js';
import { Sequence } from './visitor/sequence.js';
import { stepBetweenPages } from './visitor/stepping.js';

const grid = document.querySelector<HTMLElement>('.grid');
const stage = document.querySelector<HTMLElement>('.stage');

if (grid) {
  const sequence = new Sequence(grid);
  const { reveal, rememberPlace } = growGrid(grid, sequence);
  attachLightbox(grid, sequence, { beforeOpen: rememberPlace, returnTo: reveal });
} else if (stage) {
  const sequence = new Sequence(stage);
  attachLightbox(stage, sequence, {
    returnTo(index) {
      const url = sequence.at(index)?.getAttribute('href');
      if (index !== sequence.offset && url) location.replace(url);
      else stage.querySelector('a')?.focus({ preventScroll: true });
    },
  });
  stepBetweenPages(stage);
  const video = stage.querySelector('video');
  if (video) addPlayerStatus(video, () => true);
  const live = document.querySelector<HTMLElement>('.picture .live');
  if (live) addLiveToPage(live, required(stage, 'a'));
}
