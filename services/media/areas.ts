import type { Area } from '../generated/catalog.js';

/** Web maps end at this latitude. */
const MAP_EDGE = 85.0511;

export function isOnEarth({ south, west, north, east }: Area): boolean {
  return -90 <= south && south <= north && north <= 90 && Math.abs(west) <= 180 && Math.abs(east) <= 180;
}

/** False for a latitude of NaN, which stands for no position. */
export function holds({ south, west, north, east }: Area, latitude: number, longitude: number): boolean {
  if (!(latitude >= south && latitude <= north)) return false;
  return west <= east ? longitude >= west && longitude <= east : longitude >= west || longitude <= east;
}

/** Only `area` may cross the 180th meridian. */
export function overlaps(area: Area, { south, west, north, east }: Area): boolean {
  if (north < area.south || south > area.north) return false;
  return area.west <= area.east
    ? east >= area.west && west <= area.east
    : east >= area.west || west <= area.east;
}

/** Makes bounds take in a position. NaN changes nothing. */
export function widen(bounds: Area, latitude: number, longitude: number): void {
  if (latitude < bounds.south) bounds.south = latitude;
  if (latitude > bounds.north) bounds.north = latitude;
  if (longitude < bounds.west) bounds.west = longitude;
  if (longitude > bounds.east) bounds.east = longitude;
}

/** How far down a web map a latitude is, from 0 to 1. */
export function mapRow(latitude: number): number {
  const radians = (Math.max(-MAP_EDGE, Math.min(MAP_EDGE, latitude)) * Math.PI) / 180;
  return (1 - Math.asinh(Math.tan(radians)) / Math.PI) / 2;
}

export function latitudeOfRow(row: number): number {
  return (Math.atan(Math.sinh(Math.PI * (1 - 2 * row))) * 180) / Math.PI;
}
