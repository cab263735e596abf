import { type Random, seeded } from './random.js';

export interface Palette {
  zenith: string;
  horizon: string;
  sun: string;
  /** The nearest land. Farther land fades towards the horizon's colour. */
  land: string;
  stars?: boolean;
}

export interface Scene {
  seed: number;
  width: number;
  height: number;
  palette: Palette;
  /** From 0.3 for dunes to 0.55 for crags. */
  roughness: number;
  /** The height of the farthest ridge, as a part of the picture's. */
  relief: number;
  water: boolean;
  pines: boolean;
}

const RIDGES = 5;

function times(count: number, draw: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => draw(index)).join('');
}

function mix(from: string, to: string, share: number): string {
  const channel = (colour: string, at: number): number => parseInt(colour.slice(at, at + 2), 16);
  const channels = [1, 3, 5].map((at) =>
    Math.round(channel(from, at) * (1 - share) + channel(to, at) * share),
  );
  return `#${Buffer.from(channels).toString('hex')}`;
}

function gradient(id: string, top: string, bottom: string): string {
  return `<linearGradient id="${id}" x2="0" y2="1"><stop stop-color="${top}"/><stop offset="1" stop-color="${bottom}"/></linearGradient>`;
}

/** Heights between about -1 and 1, as a sum of ever finer and fainter waves. */
function skyline(random: Random, roughness: number): (across: number) => number {
  const waves = Array.from({ length: 7 }, (_, octave) => ({
    speed: 2 ** octave * random(3.2, 5),
    phase: random(0, 7),
    size: 0.6 * roughness ** octave,
  }));
  return (across) =>
    waves.reduce((sum, { speed, phase, size }) => sum + size * Math.sin(across * speed + phase), 0);
}

function pine(x: number, y: number, size: number): string {
  return times(5, (tier) => {
    const top = y - size + tier * size * 0.16;
    const half = size * (0.07 + tier * 0.04);
    return `M${x} ${top}l${half} ${size * 0.38}h${-2 * half}z`;
  });
}

function ridge(scene: Scene, random: Random, index: number, ground: number): string {
  const { width, height, palette, roughness, relief, pines, water } = scene;
  const near = index / (RIDGES - 1);
  const heightAt = skyline(random, roughness - near * 0.08);
  const middle = ground - height * (relief * (1 - near) ** 1.3 + (water ? 0.015 : 0.12));
  const yAt = (x: number): number => middle - heightAt(x / height) * height * relief * (0.42 - near * 0.24);
  const outline = times(
    301,
    (step) => `L${(step * width) / 300} ${Math.min(ground, yAt((step * width) / 300))}`,
  );
  const trees = times(pines && index >= RIDGES - 2 ? 46 : 0, () => {
    const x = random(0, width);
    return yAt(x) < ground ? pine(x, yAt(x) + 4, height * random(0.03, 0.09) * near ** 2) : '';
  });
  const colour = mix(mix(palette.horizon, palette.zenith, 0.35), palette.land, 0.22 + near * 0.78);
  return (
    gradient(`ridge${index}`, colour, mix(colour, palette.horizon, 0.45 * (1 - near))) +
    `<path fill="url(#ridge${index})" d="M0 ${ground}${outline}V${ground}z"/><path fill="${colour}" d="${trees}"/>`
  );
}

function sky({ width, height, palette }: Scene, random: Random, ground: number): string {
  const sun = `cx="${width * random(0.2, 0.8)}" cy="${ground * random(0.25, 0.5)}"`;
  const stars = times(palette.stars ? 220 : 0, () => {
    const place = `cx="${random(0, width)}" cy="${ground * 0.7 * random() ** 1.5}"`;
    return `<circle ${place} r="${random(0.6, 2)}" fill="#fff" opacity="${random(0.2, 0.9)}"/>`;
  });
  const clouds = times(palette.stars ? 0 : 9, () => {
    const place = `cx="${random(0, width)}" cy="${ground * random(0.08, 0.5)}"`;
    return `<ellipse ${place} rx="${height * random(0.2, 0.5)}" ry="${height * random(0.012, 0.04)}" fill="url(#glow)"/>`;
  });
  return (
    gradient('sky', palette.zenith, palette.horizon) +
    `<radialGradient id="glow"><stop stop-color="${palette.sun}" stop-opacity=".55"/><stop offset="1" stop-color="${palette.sun}" stop-opacity="0"/></radialGradient>` +
    `<rect width="${width}" height="${ground}" fill="${palette.horizon}"/><rect width="${width}" height="${ground * 0.75}" fill="url(#sky)"/>` +
    `${stars}<circle ${sun} r="${height * 0.36}" fill="url(#glow)"/><circle ${sun} r="${height * random(0.03, 0.06)}" fill="${palette.sun}"/>${clouds}`
  );
}

function reflection({ width, height, palette }: Scene, random: Random, shore: number): string {
  const ripples = times(70, () => {
    const depth = random() ** 2;
    const line = `M${random(-100, width)} ${shore + depth * (height - shore)}h${random(30, 120) * (1 + depth * 3)}`;
    return `<path d="${line}" stroke="${palette.sun}" stroke-width="${1 + depth * 2}" opacity="${random(0.05, 0.25)}"/>`;
  });
  return (
    `<use href="#above" transform="translate(0 ${2 * shore}) scale(1 -1)"/>` +
    gradient('water', palette.horizon, mix(palette.zenith, palette.land, 0.5)) +
    `<rect y="${shore}" width="${width}" height="${height - shore}" fill="url(#water)" opacity=".5"/>${ripples}`
  );
}

/** Draws a landscape as SVG. */
export function drawLandscape(scene: Scene): string {
  const random = seeded(scene.seed);
  const ground = Math.round(scene.water ? scene.height * random(0.6, 0.72) : scene.height);
  const above = sky(scene, random, ground) + times(RIDGES, (index) => ridge(scene, random, index, ground));
  const below = scene.water ? reflection(scene, random, ground) : '';
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${scene.width}" height="${scene.height}"><g id="above">${above}</g>${below}</svg>`;
}
