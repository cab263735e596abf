import { scrollTimeline } from './timeline/scrolling.js';
import { required } from './visitor/elements.js';

scrollTimeline(required(document, '.day-pages'));
