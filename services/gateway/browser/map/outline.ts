import { type Coords, GridLayer, type Map as LeafletMap } from 'leaflet';
import { fetchCountries, type Land } from './countries.js';

const TILE = 256;
/** From this zoom, the coasts of the small file would leave seaside towns in the water. */
const CLOSE_ZOOM = 7;

function trace(
  context: CanvasRenderingContext2D,
  land: Land,
  scale: number,
  left: number,
  top: number,
): void {
  context.beginPath();
  for (const ring of land.rings) {
    for (let at = 0; at < ring.length; at += 2) {
      const x = ((ring[at] ?? 0) - left) * scale;
      const y = ((ring[at + 1] ?? 0) - top) * scale;
      if (at === 0) context.moveTo(x, y);
      else context.lineTo(x, y);
    }
  }
}

/** Draws land and borders into tiles, in the colours that the style sheet gives the map. */
class OutlineLayer extends GridLayer {
  far: Land[] | undefined;
  close: Land[] | undefined;

  protected override createTile({ x, y, z }: Coords): HTMLElement {
    const size = Math.round(TILE * Math.min(2, devicePixelRatio));
    const canvas = Object.assign(document.createElement('canvas'), { width: size, height: size });
    const context = canvas.getContext('2d');
    if (!context) return canvas;
    const style = getComputedStyle(this._map.getContainer());
    context.fillStyle = style.getPropertyValue('--land');
    context.strokeStyle = style.getPropertyValue('--border');
    context.lineWidth = size / TILE;
    context.lineJoin = 'round';

    const span = 2 ** -z;
    const top = y * span;
    for (const land of (z >= CLOSE_ZOOM ? (this.close ?? this.far) : this.far) ?? []) {
      if (land.bottom < top || land.top > top + span) continue;
      // Land that crosses the 180th meridian shows at both ends of the world.
      for (const left of [x * span - 1, x * span, x * span + 1]) {
        if (land.right < left || land.left > left + span) continue;
        trace(context, land, size / span, left, top);
        context.fill('evenodd');
        context.stroke();
      }
    }
    return canvas;
  }
}

/** The built-in map. Its detailed coasts are fetched only once someone looks closely. */
export function addOutline(map: LeafletMap, urls: { far: string; close: string }): void {
  const layer = new OutlineLayer().addTo(map);
  const asked = new Set<string>();

  async function load(detail: 'far' | 'close'): Promise<void> {
    if (asked.has(detail)) return;
    asked.add(detail);
    layer[detail] = await fetchCountries(urls[detail]);
    if (layer[detail]) layer.redraw();
    else asked.delete(detail);
  }

  map.on('moveend', () => {
    void load('far').then(() => (map.getZoom() >= CLOSE_ZOOM ? load('close') : undefined));
  });
  matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => layer.redraw());
}
