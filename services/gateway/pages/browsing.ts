import type { View } from '../view/view.js';
import type { Seen } from './lists/last-visit.js';

/** All that a visitor's page may depend on, beside its address. */
export interface Browsing {
  view: View;
  query: URLSearchParams;
  showPublic: boolean;
  /** The visitor's, with its region: en-GB. */
  language: string;
  /** On pages that change with the date: as 2023-01-31. */
  today?: string;
  /** On lists of albums: what this viewer had seen before this visit. */
  seen?: Seen;
}
