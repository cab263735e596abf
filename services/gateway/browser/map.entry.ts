import { control, map as createMap, tileLayer } from 'leaflet';
import { addMarkers, type Area, areaInView, fitArea } from './map/markers.js';
import { addOutline } from './map/outline.js';
import { required } from './visitor/elements.js';

/** An outline has nothing to show of a street. */
const MAX_ZOOM = { outline: 13, tiles: 19 };
/** The map opens no closer than this, so that photos of one spot have their surroundings. */
const OPENING_ZOOM = { outline: 9, tiles: 15 };

const element = required(document, '.map');
const {
  tiles,
  outline = '',
  outlineClose = '',
  markers = '',
  bounds = '',
  zoomIn,
  zoomOut,
} = element.dataset;
const kind = tiles ? 'tiles' : 'outline';
const photosLink = required<HTMLAnchorElement>(document, '.photos-in-view');
const failure = required(document, '.map-failure');
const animated = !matchMedia('(prefers-reduced-motion: reduce)').matches;

const map = createMap(element, {
  minZoom: 1,
  maxZoom: MAX_ZOOM[kind],
  worldCopyJump: true,
  attributionControl: false,
  zoomControl: false,
  zoomAnimation: animated,
  fadeAnimation: false,
});
control.zoom({ position: 'topright', zoomInTitle: zoomIn, zoomOutTitle: zoomOut }).addTo(map);

// Tile servers ask to know which site uses them. They learn its origin, and not the page.
if (tiles) tileLayer(tiles, { maxZoom: MAX_ZOOM.tiles, referrerPolicy: 'strict-origin' }).addTo(map);
else addOutline(map, { far: outline, close: outlineClose });
addMarkers(map, markers, (succeeded) => (failure.hidden = succeeded));

/** The view is kept after the `#`, as ZOOM/LATITUDE/LONGITUDE, so that Back returns to it and no log holds it. */
function showAddressedView(): boolean {
  const [, zoom, latitude, longitude] = /^#(\d+)\/(-?\d+\.?\d*)\/(-?\d+\.?\d*)$/.exec(location.hash) ?? [];
  if (zoom) map.setView([Number(latitude), Number(longitude)], Number(zoom));
  return zoom !== undefined;
}

map.on('moveend', () => {
  const { lat, lng } = map.getCenter().wrap();
  history.replaceState(null, '', `#${map.getZoom()}/${lat.toFixed(5)}/${lng.toFixed(5)}`);
  const address = new URL(photosLink.href);
  address.searchParams.set('area', areaInView(map, 0));
  photosLink.href = address.href;
});
addEventListener('hashchange', showAddressedView);
if (!showAddressedView()) fitArea(map, JSON.parse(bounds) as Area, 0, OPENING_ZOOM[kind]);
