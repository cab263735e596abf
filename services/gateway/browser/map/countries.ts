import { feature } from 'topojson-client';
import { fetchJson } from '../visitor/elements.js';

type Topology = Parameters<typeof feature>[0];
type Degrees = number[];

/** A piece of land with its holes, on a Web Mercator world that goes from 0 to 1 each way. */
export interface Land {
  /** x and y by turns. */
  rings: Float32Array[];
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Where the projection's square ends. */
const LAST_LATITUDE = 85.06;

/** A ring that crosses the 180th meridian goes on beyond it, and one around the South Pole is closed along the edge. */
function unwrap(ring: Degrees[]): Degrees[] {
  let previous = ring[0]?.[0] ?? 0;
  const start = previous;
  const points = ring.map(([longitude = 0, latitude = 0]) => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [previous, latitude];
  });
  return Math.abs(previous - start) > 180 ? [...points, [previous, -90], [start, -90]] : points;
}

function landOf(polygon: Degrees[][]): Land {
  const land: Land = { rings: [], left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const ring of polygon.map(unwrap)) {
    const points = new Float32Array(ring.length * 2);
    ring.forEach(([longitude = 0, latitude = 0], index) => {
      const radians = (Math.max(-LAST_LATITUDE, Math.min(LAST_LATITUDE, latitude)) * Math.PI) / 180;
      const x = (points[index * 2] = longitude / 360 + 0.5);
      const y = (points[index * 2 + 1] = 0.5 - Math.atanh(Math.sin(radians)) / (2 * Math.PI));
      land.left = Math.min(land.left, x);
      land.right = Math.max(land.right, x);
      land.top = Math.min(land.top, y);
      land.bottom = Math.max(land.bottom, y);
    });
    land.rings.push(points);
  }
  return land;
}

/** The countries in a file of the package world-atlas, or nothing when it cannot be had. */
export async function fetchCountries(url: string): Promise<Land[] | undefined> {
  const topology = await fetchJson<Topology>(url);
  const countries = topology?.objects.countries;
  if (!topology || countries?.type !== 'GeometryCollection') return undefined;
  return feature(topology, countries).features.flatMap(({ geometry }) => {
    if (geometry.type === 'Polygon') return [landOf(geometry.coordinates)];
    return geometry.type === 'MultiPolygon' ? geometry.coordinates.map(landOf) : [];
  });
}
