// The world's towns of 1,000 people or more, as deploy/build/places.js packs them. Each file is read at its
// first use, so a gallery without positions never holds the towns.
import { readFileSync } from 'node:fs';
import { lowerBound } from '../platform/bisect.js';
import { packageFile } from '../platform/package-files.js';

const KM_A_DEGREE = 111.2;

interface Header {
  /** Differs whenever the data does. */
  version: string;
  count: number;
  cellsADegree: number;
  regions: [countryCode: string, name: string][];
}

let header: Header | undefined;
let loaded: Gazetteer | undefined;

function readHeader(): Header {
  return (header ??= JSON.parse(readFileSync(packageFile('dist/places/header.json'), 'utf8')) as Header);
}

/** A town is a number, which indexes each column. Towns are in the order of their cells in a grid. */
export class Gazetteer {
  readonly latitudes: Float32Array;
  readonly longitudes: Float32Array;
  readonly populations: Uint32Array;
  /** The towns, largest first. */
  readonly bySize: Uint32Array;
  readonly #cells: Uint32Array;
  readonly #nameEnds: Uint32Array;
  readonly #regions: Uint16Array;
  readonly #districts: Uint8Array;
  readonly #names: Buffer;

  constructor() {
    const { count } = readHeader();
    const { buffer } = new Uint8Array(readFileSync(packageFile('dist/places/towns.bin')));
    this.latitudes = new Float32Array(buffer, 0, count);
    this.longitudes = new Float32Array(buffer, count * 4, count);
    this.#cells = new Uint32Array(buffer, count * 8, count);
    this.populations = new Uint32Array(buffer, count * 12, count);
    this.bySize = new Uint32Array(buffer, count * 16, count);
    this.#nameEnds = new Uint32Array(buffer, count * 20, count);
    this.#regions = new Uint16Array(buffer, count * 24, count);
    this.#districts = new Uint8Array(buffer, count * 26, count);
    this.#names = Buffer.from(buffer, count * 27);
  }

  nameOf(town: number): string {
    return this.#names.toString('utf8', this.#nameEnds[town - 1] ?? 0, this.#nameEnds[town]);
  }

  /** Two towns of one region give the very same array. */
  regionOf(town: number): readonly [countryCode: string, name: string] {
    return readHeader().regions[this.#regions[town] ?? 0] ?? ['', ''];
  }

  /** Whether GeoNames has it as a part of a city. */
  isDistrict(town: number): boolean {
    return this.#districts[town] === 1;
  }

  /** The towns within so many kilometres of a position. */
  near(latitude: number, longitude: number, km: number): { town: number; km: number }[] {
    const { cellsADegree, count } = readHeader();
    const width = 360 * cellsADegree;
    const narrowing = Math.cos((latitude * Math.PI) / 180);
    const reach = km / KM_A_DEGREE;
    const sideways = Math.min(179, reach / narrowing);
    const rowOf = (degrees: number): number => Math.floor((degrees + 90) * cellsADegree);
    const columnOf = (degrees: number): number => Math.floor((degrees + 540) * cellsADegree) % width;
    const [first, last] = [columnOf(longitude - sideways), columnOf(longitude + sideways)];
    // Across the 180th meridian, a row has two spans.
    const spans: [number, number][] =
      first <= last
        ? [[first, last]]
        : [
            [first, width - 1],
            [0, last],
          ];

    const found: { town: number; km: number }[] = [];
    for (let row = rowOf(latitude - reach); row <= rowOf(latitude + reach); row++) {
      for (const [from, to] of spans) {
        let town = lowerBound(count, (each) => (this.#cells[each] ?? 0) >= row * width + from);
        for (; (this.#cells[town] ?? Infinity) <= row * width + to; town++) {
          const apart = Math.abs((this.longitudes[town] ?? 0) - longitude);
          const east = Math.min(apart, 360 - apart) * narrowing;
          const north = (this.latitudes[town] ?? 0) - latitude;
          const distance = Math.sqrt(east * east + north * north) * KM_A_DEGREE;
          if (distance <= km) found.push({ town, km: distance });
        }
      }
    }
    return found;
  }
}

export const gazetteer = (): Gazetteer => (loaded ??= new Gazetteer());

export const gazetteerVersion = (): string => readHeader().version;
