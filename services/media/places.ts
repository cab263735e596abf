// Names the place of a position, with no outside service. The data has towns and no borders, so a position
// gets the region and country of a town nearby.
import type { Area, Position } from '../generated/catalog.js';
import { holds, mapRow } from './areas.js';
import { gazetteer } from './gazetteer.js';

/** The licence asks for this wherever the names are shown. */
export const PLACES_CREDIT = {
  name: 'GeoNames',
  url: 'https://www.geonames.org/',
  licence: 'CC BY 4.0',
  licenceUrl: 'https://creativecommons.org/licenses/by/4.0/',
} as const;

/** This near its centre, a position is in a town however large its neighbours are. */
const CENTRE_KM = 0.7;
const TOWN_KM = 25;
const REGION_KM = 150;
/** How far a district may be from the centre of its city. */
const CITY_KM = 45;
/** A dense city's. It gives each town a radius that is surely inside it. */
const PEOPLE_A_SQUARE_KM = 20_000;
/** A town that lies inside one this many times its size is a district of that. */
const CITY_TIMES_LARGER = 3;

const MAX_LABELS = 60;
const MAX_LABEL_TRIES = 1500;
const LABEL_PIXELS = { width: 110, height: 36 };

/** Any but the country may be empty. */
export interface PlaceNames {
  district: string;
  town: string;
  region: string;
  countryCode: string;
}

export interface Town extends Position {
  name: string;
  population: number;
}

type Nearby = { town: number; km: number };

function radiusOf(town: number): number {
  return Math.sqrt((gazetteer().populations[town] ?? 0) / PEOPLE_A_SQUARE_KM / Math.PI);
}

function best(candidates: readonly Nearby[], cost: (each: Nearby) => number): number | undefined {
  let found: number | undefined;
  let least = Infinity;
  for (const each of candidates) {
    const value = cost(each);
    if (value >= least) continue;
    found = each.town;
    least = value;
  }
  return found;
}

const cities = new Map<number, number>();

/** The city that a town is a district of, or else the town itself. */
function cityOf(part: number): number {
  const known = cities.get(part);
  if (known !== undefined) return known;
  const data = gazetteer();
  const size = data.populations[part] ?? 0;
  const contains = ({ town, km }: Nearby): boolean => {
    if (data.isDistrict(town) || data.regionOf(town) !== data.regionOf(part)) return false;
    const population = data.populations[town] ?? 0;
    if (data.isDistrict(part)) return population > size;
    return population > size * CITY_TIMES_LARGER && km < radiusOf(town);
  };
  const around = data.near(data.latitudes[part] ?? 0, data.longitudes[part] ?? 0, CITY_KM).filter(contains);
  const larger = best(around, ({ town, km }) => km / radiusOf(town));
  const city = larger === undefined ? part : cityOf(larger);
  cities.set(part, city);
  return city;
}

/** Undefined far from any town, as on the open sea. */
export function placeAt({ latitude, longitude }: Position): PlaceNames | undefined {
  const data = gazetteer();
  const nearby = data.near(latitude, longitude, TOWN_KM);
  const nearest = best(
    nearby.length > 0 ? nearby : data.near(latitude, longitude, REGION_KM),
    ({ km }) => km,
  );
  if (nearest === undefined) return undefined;
  if (nearby.length === 0) {
    const [countryCode, region] = data.regionOf(nearest);
    return { district: '', town: '', region, countryCode };
  }

  // The edge of a city is often nearer to a suburb's centre than to its own.
  const fromEdge = ({ town, km }: Nearby): number => (data.isDistrict(town) ? Infinity : km - radiusOf(town));
  const isSure = cityOf(nearest) !== nearest || nearby.some(({ km }) => km <= CENTRE_KM);
  const part = isSure ? nearest : (best(nearby, fromEdge) ?? nearest);
  const city = cityOf(part);
  const [countryCode, region] = data.regionOf(city);
  return { district: city === part ? '' : data.nameOf(part), town: data.nameOf(city), region, countryCode };
}

/** The towns to name on a map of this area, largest first, less those whose names would collide. */
export function townsIn(area: Area, zoom: number): Town[] {
  const data = gazetteer();
  const pixels = 256 * 2 ** zoom;
  const labelled: { town: Town; x: number; y: number }[] = [];
  for (let rank = 0, tries = 0; rank < data.bySize.length && tries < MAX_LABEL_TRIES; rank++) {
    const town = data.bySize[rank] ?? 0;
    const latitude = data.latitudes[town] ?? 0;
    const longitude = data.longitudes[town] ?? 0;
    if (!holds(area, latitude, longitude)) continue;
    tries++;
    const x = (longitude / 360) * pixels;
    const y = mapRow(latitude) * pixels;
    const collides = labelled.some(
      (other) => Math.abs(other.x - x) < LABEL_PIXELS.width && Math.abs(other.y - y) < LABEL_PIXELS.height,
    );
    if (collides) continue;
    const population = data.populations[town] ?? 0;
    if (
      labelled.push({ town: { name: data.nameOf(town), latitude, longitude, population }, x, y }) ===
      MAX_LABELS
    )
      break;
  }
  return labelled.map(({ town }) => town);
}
