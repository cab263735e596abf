import type { AlbumIndex, Area, IndexLabel } from '../../../generated/catalog.js';
import { labelKeyOf, LINE_KINDS } from '../../../media/album-index.js';
import { widen } from '../../../media/areas.js';
import { placeKeyOf } from './place-names.js';

/** A time divided by this is its day, as 20230131. */
export const TIMES_A_DAY = 1e6;

/** An album's index in the form that queries read. The catalog's protos describe the columns. */
export class AlbumRows {
  readonly ids: Uint32Array;
  readonly times: Float64Array;
  readonly sequences: Uint32Array;
  readonly latitudes: Float32Array;
  readonly longitudes: Float32Array;
  /** Holds every position. It overlaps no area if there is none. */
  readonly bounds: Area = { south: Infinity, west: Infinity, north: -Infinity, east: -Infinity };
  readonly videoRows: number[] = [];
  /** Each day that has photos, rising, with its rows. Day 0 has the undated ones. */
  readonly days: { day: number; start: number; end: number }[] = [];
  readonly lines: string;
  readonly lineKinds: Uint8Array;
  /** Where each line starts in `lines`, and last where they end. */
  readonly lineStarts: Uint32Array;
  /** The rows of line N are those of `lineRows` from `rowStarts[N]` up to `rowStarts[N + 1]`. */
  readonly rowStarts: Uint32Array;
  readonly lineRows: Uint32Array;
  readonly labels: (IndexLabel & { key: string })[];
  readonly countryCodes: string[];
  readonly filter: Uint8Array;
  /** Rows that the gateway's copy of the album's manifest does not have. They do not exist for anyone. */
  readonly unlisted: number[] = [];

  constructor(index: AlbumIndex, isListed?: (id: number) => boolean) {
    this.ids = new Uint32Array(index.ids);
    this.times = new Float64Array(index.times);
    this.sequences = new Uint32Array(index.sequences);
    this.latitudes = new Float32Array(index.latitudes);
    this.longitudes = new Float32Array(index.longitudes);
    this.lines = index.lines;
    this.lineKinds = new Uint8Array(index.lineKinds);
    this.lineRows = new Uint32Array(index.rows);
    this.filter = new Uint8Array(index.filter);
    this.lineStarts = new Uint32Array(index.rowCounts.length + 1);
    this.rowStarts = new Uint32Array(index.rowCounts.length + 1);
    index.rowCounts.forEach((count, line) => {
      this.lineStarts[line + 1] = this.lines.indexOf('\n', this.lineStarts[line]) + 1;
      this.rowStarts[line + 1] = (this.rowStarts[line] ?? 0) + count;
    });
    this.labels = index.labels.map(({ name, region, countryCode }, line) => {
      const key = this.isPlace(line) ? placeKeyOf(countryCode, region, name) : labelKeyOf(name);
      return { name, region, countryCode, key };
    });
    this.countryCodes = [...new Set(index.labels.map(({ countryCode }) => countryCode))].filter(Boolean);
    index.ids.forEach((id, row) => {
      const day = Math.floor((this.times[row] ?? 0) / TIMES_A_DAY);
      const last = this.days[this.days.length - 1];
      if (last?.day === day) last.end++;
      else this.days.push({ day, start: row, end: row + 1 });
      widen(this.bounds, this.latitudes[row] ?? NaN, this.longitudes[row] ?? NaN);
      if (index.videos[row] === 1) this.videoRows.push(row);
      if (isListed && !isListed(id)) this.unlisted.push(row);
    });
  }

  isPlace(line: number): boolean {
    return this.lineKinds[line] === LINE_KINDS.place;
  }
}
