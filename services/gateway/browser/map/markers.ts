import { divIcon, latLngBounds, type Map as LeafletMap, type Marker, marker, point } from 'leaflet';
import { create, fetchJson } from '../visitor/elements.js';

/** These are as pages/map/markers.ts sends them. */
export interface Area {
  south: number;
  west: number;
  north: number;
  east: number;
}

interface Cluster {
  latitude: number;
  longitude: number;
  bounds: Area;
  /** Empty for one photo. */
  count: string;
  label: string;
  image: string;
  href: string;
}

interface Town {
  name: string;
  latitude: number;
  longitude: number;
}

const CLUSTER_PIXELS = 52;
/** The picture stands on a tip, which points at the place. */
const TIP_PIXELS = 7;
/** Photos that stay closer together than this at the highest zoom are not worth zooming in on. */
const APART_PIXELS = 64;
/** Keeps the pins at an area's edge in view. */
const PADDING: [number, number] = [36, 72];

/** Shows an area, in the copy of the world that is nearest to the longitude `near`. */
export function fitArea(map: LeafletMap, area: Area, near: number, maxZoom: number): void {
  const west = nearestCopy(area.west, near);
  const east = west + ((area.east - area.west + 360) % 360);
  const bounds = latLngBounds([area.south, west], [area.north, east]);
  map.fitBounds(bounds, { padding: PADDING, maxZoom });
}

function nearestCopy(longitude: number, near: number): number {
  return longitude + 360 * Math.round((near - longitude) / 360);
}

/** What is in view and `margin` times as much around it, as the gallery takes an area: south, west, north, east. */
export function areaInView(map: LeafletMap, margin: number): string {
  const bounds = map.getBounds().pad(margin);
  const whole = bounds.getEast() - bounds.getWest() >= 360;
  const [west, east] = whole
    ? [-180, 180]
    : [bounds.getWest(), bounds.getEast()].map((x) => nearestCopy(x, 0));
  return [Math.max(-90, bounds.getSouth()), west, Math.min(90, bounds.getNorth()), east]
    .map((degrees) => degrees?.toFixed(6))
    .join(',');
}

function comesApart(map: LeafletMap, { south, west, north, east }: Area): boolean {
  const zoom = map.getMaxZoom();
  const size = map.project([south, east], zoom).subtract(map.project([north, west], zoom));
  return map.getZoom() < zoom && Math.max(Math.abs(size.x), size.y) > APART_PIXELS;
}

/** A link to the cluster's photos, which zooms in instead for as long as that takes them apart. */
function clusterMarker(map: LeafletMap, cluster: Cluster, longitude: number): Marker {
  const image = Object.assign(new Image(), { src: cluster.image, alt: '', draggable: false });
  const link = Object.assign(create('a', 'cluster', image), { href: cluster.href });
  link.setAttribute('aria-label', cluster.label);
  if (cluster.count) link.append(create('span', '', cluster.count));
  let pressedAt = map.getCenter();
  link.addEventListener('pointerdown', () => (pressedAt = map.getCenter()));
  link.addEventListener('click', (event) => {
    const dragged = event.detail > 0 && !pressedAt.equals(map.getCenter());
    if (dragged) return event.preventDefault();
    if (event.ctrlKey || event.metaKey || !comesApart(map, cluster.bounds)) return;
    event.preventDefault();
    const { south, west, north, east } = cluster.bounds;
    const fitting = map.getBoundsZoom(
      latLngBounds([south, west], [north, east]),
      false,
      point(PADDING).multiplyBy(2),
    );
    const centre = { lat: (south + north) / 2, lng: nearestCopy((west + east) / 2, longitude) };
    map.setView(centre, Math.max(fitting, map.getZoom() + 1));
    // This marker is about to go, and would take the keyboard's place with it.
    map.getContainer().focus({ preventScroll: true });
  });
  const icon = divIcon({
    html: link,
    className: '',
    iconSize: [CLUSTER_PIXELS, CLUSTER_PIXELS],
    iconAnchor: [CLUSTER_PIXELS / 2, CLUSTER_PIXELS + TIP_PIXELS],
  });
  return marker([cluster.latitude, longitude], { icon, keyboard: false, interactive: false });
}

function townMarker({ name, latitude }: Town, longitude: number): Marker {
  const html = create('span', 'town', name);
  html.setAttribute('aria-hidden', 'true');
  const icon = divIcon({ html, className: '', iconSize: [0, 0] });
  return marker([latitude, longitude], { icon, keyboard: false, interactive: false, pane: 'overlayPane' });
}

/** Keeps the clusters, and the towns that come with them, to what is in view. */
export function addMarkers(map: LeafletMap, url: string, onLoad: (succeeded: boolean) => void): void {
  let shown = new Map<string, Marker>();
  let asking: AbortController | undefined;

  async function refresh(): Promise<void> {
    asking?.abort();
    const { signal } = (asking = new AbortController());
    const address = new URL(url, location.href);
    address.searchParams.set('area', areaInView(map, 0.1));
    address.searchParams.set('zoom', String(Math.round(map.getZoom())));
    const answer = await fetchJson<{ clusters: Cluster[]; towns: Town[] }>(address.href, signal);
    if (signal.aborted) return;
    onLoad(answer !== undefined);
    if (!answer) return;

    // A marker that stays is left alone, so that it neither flickers nor loses the focus.
    const next = new Map<string, Marker>();
    for (const item of [...answer.clusters, ...answer.towns]) {
      const longitude = nearestCopy(item.longitude, map.getCenter().lng);
      const key = JSON.stringify([item, longitude]);
      const make = (): Marker =>
        'name' in item ? townMarker(item, longitude) : clusterMarker(map, item, longitude);
      next.set(key, shown.get(key) ?? make().addTo(map));
    }
    for (const [key, old] of shown) if (!next.has(key)) old.remove();
    shown = next;
  }

  map.on('moveend', () => void refresh());
}
