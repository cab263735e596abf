// Groups the photos that a viewer may locate by the squares of a web map. The squares form a tree, and one is
// split only when a map first shows it, so a map's cost depends on what is in view.
import type { Area } from '../../../generated/catalog.js';
import { latitudeOfRow, mapRow, overlaps, widen } from '../../../media/areas.js';
import { LOCATED, oncePerSet, type PhotoSet } from './photo-set.js';
import type { Cluster, PhotoMap } from './types.js';

/** A tile has 256 pixels, so a square two levels down has 64. */
const LEVELS_IN_A_TILE = 2;
const MAX_SQUARES = 2000;
/** Smaller squares are split again each time, which bounds the memory of the tree. */
const KEPT_FROM = 64;

/** The photos from `start` up to `end` in the columns. */
interface Square {
  level: number;
  column: number;
  row: number;
  start: number;
  end: number;
  cluster: Cluster;
  quarters?: Square[];
}

/** About ten centimetres. It hides the order in which positions were added up. */
const rounded = (degrees: number): number => Math.round(degrees * 1e6) / 1e6;

class Squares {
  readonly world: Square | undefined;
  readonly #ids: Uint32Array;
  readonly #latitudes: Float32Array;
  readonly #longitudes: Float32Array;

  constructor({ parts }: PhotoSet) {
    const placed = parts.filter(({ rows, grants }) => rows.latitudes.length > 0 && grants.includes(LOCATED));
    const most = placed.reduce((sum, { grants }) => sum + grants.length, 0);
    this.#ids = new Uint32Array(most);
    this.#latitudes = new Float32Array(most);
    this.#longitudes = new Float32Array(most);
    let count = 0;
    for (const { rows, grants } of placed) {
      for (let row = 0; row < grants.length; row++) {
        const latitude = rows.latitudes[row] ?? NaN;
        if (grants[row] !== LOCATED || Number.isNaN(latitude)) continue;
        this.#ids[count] = rows.ids[row] ?? 0;
        this.#latitudes[count] = latitude;
        this.#longitudes[count++] = rows.longitudes[row] ?? 0;
      }
    }
    [this.world] = this.#square(0, 0, 0, 0, count);
  }

  collect(square: Square, area: Area, level: number, found: Cluster[]): void {
    const { bounds } = square.cluster;
    if (!overlaps(area, bounds)) return;
    if (square.level >= level || (bounds.south === bounds.north && bounds.west === bounds.east)) {
      found.push(square.cluster);
      return;
    }
    const quarters = square.quarters ?? this.#split(square);
    if (square.cluster.count >= KEPT_FROM) square.quarters = quarters;
    for (const quarter of quarters) this.collect(quarter, area, level, found);
  }

  #split({ level, column, row, start, end, cluster }: Square): Square[] {
    const across = 2 ** (level + 1);
    const latitude = latitudeOfRow((row * 2 + 1) / across);
    const longitude = ((column * 2 + 1) / across) * 360 - 180;
    const { bounds } = cluster;
    const [isNorth, isEast] = [bounds.south >= latitude, bounds.west >= longitude];
    // All in one quarter, as the photos of a home town are for many levels.
    if ((isNorth || bounds.north < latitude) && (isEast || bounds.east < longitude)) {
      return [
        {
          level: level + 1,
          column: column * 2 + Number(isEast),
          row: row * 2 + Number(!isNorth),
          start,
          end,
          cluster,
        },
      ];
    }
    const north = this.#partition(this.#latitudes, latitude, start, end);
    const southEast = this.#partition(this.#longitudes, longitude, start, north);
    const northEast = this.#partition(this.#longitudes, longitude, north, end);
    return [
      ...this.#square(level + 1, column * 2, row * 2, north, northEast),
      ...this.#square(level + 1, column * 2 + 1, row * 2, northEast, end),
      ...this.#square(level + 1, column * 2, row * 2 + 1, start, southEast),
      ...this.#square(level + 1, column * 2 + 1, row * 2 + 1, southEast, north),
    ];
  }

  /** Moves the photos whose value is below the edge to the front, and gives where the others start. */
  #partition(values: Float32Array, edge: number, start: number, end: number): number {
    let next = start;
    for (let at = start; at < end; at++) {
      if ((values[at] ?? 0) >= edge) continue;
      if (at !== next) this.#swap(at, next);
      next++;
    }
    return next;
  }

  #swap(a: number, b: number): void {
    const id = this.#ids[a] ?? 0;
    const latitude = this.#latitudes[a] ?? 0;
    const longitude = this.#longitudes[a] ?? 0;
    this.#ids[a] = this.#ids[b] ?? 0;
    this.#latitudes[a] = this.#latitudes[b] ?? 0;
    this.#longitudes[a] = this.#longitudes[b] ?? 0;
    this.#ids[b] = id;
    this.#latitudes[b] = latitude;
    this.#longitudes[b] = longitude;
  }

  /** None for a square without photos. */
  #square(level: number, column: number, row: number, start: number, end: number): Square[] {
    const count = end - start;
    if (count === 0) return [];
    const bounds = { south: Infinity, west: Infinity, north: -Infinity, east: -Infinity };
    let [latitudes, longitudes, photoId] = [0, 0, 0];
    for (let at = start; at < end; at++) {
      const latitude = this.#latitudes[at] ?? 0;
      const longitude = this.#longitudes[at] ?? 0;
      latitudes += latitude;
      longitudes += longitude;
      widen(bounds, latitude, longitude);
      photoId = Math.max(photoId, this.#ids[at] ?? 0);
    }
    const cluster = {
      latitude: rounded(latitudes / count),
      longitude: rounded(longitudes / count),
      count,
      photoId,
      bounds,
    };
    return [{ level, column, row, start, end, cluster }];
  }
}

const squaresOf = oncePerSet((set) => new Squares(set));

/** The level of a zoom, or a coarser one if the area would hold too many squares. */
function levelOf({ south, west, north, east }: Area, zoom: number): number {
  const width = (east - west + (west > east ? 360 : 0)) / 360;
  const height = mapRow(south) - mapRow(north);
  let level = Math.floor(zoom) + LEVELS_IN_A_TILE;
  while ((width * 2 ** level + 1) * (height * 2 ** level + 1) > MAX_SQUARES) level--;
  return level;
}

export function mapOf(set: PhotoSet, area: Area, zoom: number): PhotoMap {
  const squares = squaresOf(set);
  const { world } = squares;
  const clusters: Cluster[] = [];
  if (!world) return { clusters, total: 0 };
  squares.collect(world, area, levelOf(area, zoom), clusters);
  return { clusters, total: world.cluster.count, bounds: world.cluster.bounds };
}
