import type { Position } from '../../../generated/catalog.js';
import { mapRow } from '../../../media/areas.js';
import type { Cluster } from '../../view/finder/types.js';

/** The room that a cluster's pin takes above its position, in pixels. The style sheet draws it a little smaller. */
const PIN = { width: 58, height: 64 };
/** About the room of a town's name, below its position. */
const NAME = { letterWidth: 7, height: 20 };

interface Point {
  x: number;
  y: number;
}

function pointOf({ latitude, longitude }: Position, zoom: number): Point {
  const worldPixels = 256 * 2 ** zoom;
  return { x: (longitude / 360) * worldPixels, y: mapRow(latitude) * worldPixels };
}

/** Joins each cluster to a larger one whose pin would overlap its own, so that every pin can be pressed. */
export function joinOverlapping(clusters: readonly Cluster[], zoom: number): Cluster[] {
  const pins: { at: Point; cluster: Cluster }[] = [];
  for (const cluster of clusters.toSorted((a, b) => b.count - a.count || b.photoId - a.photoId)) {
    const at = pointOf(cluster, zoom);
    const pin = pins.find(
      (each) => Math.abs(each.at.x - at.x) < PIN.width && Math.abs(each.at.y - at.y) < PIN.height,
    );
    if (!pin) {
      pins.push({ at, cluster });
      continue;
    }
    const [a, b] = [pin.cluster.bounds, cluster.bounds];
    const bounds = {
      south: Math.min(a.south, b.south),
      west: Math.min(a.west, b.west),
      north: Math.max(a.north, b.north),
      east: Math.max(a.east, b.east),
    };
    pin.cluster = { ...pin.cluster, count: pin.cluster.count + cluster.count, bounds };
  }
  return pins.map(({ cluster }) => cluster);
}

/** The towns whose names no pin would cover. */
export function clearOfPins<T extends Position & { name: string }>(
  towns: readonly T[],
  clusters: readonly Position[],
  zoom: number,
): T[] {
  const pins = clusters.map((cluster) => pointOf(cluster, zoom));
  return towns.filter((town) => {
    const { x, y } = pointOf(town, zoom);
    const reach = (PIN.width + town.name.length * NAME.letterWidth) / 2;
    // A name may touch a pin's tip, so that the town of the photos themselves keeps its name.
    const tip = NAME.height / 2;
    return !pins.some(
      (pin) => Math.abs(pin.x - x) < reach && y < pin.y - tip && y > pin.y - PIN.height - NAME.height,
    );
  });
}
