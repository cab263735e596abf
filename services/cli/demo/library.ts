import { existsSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { drawLandscape, type Palette, type Scene } from './landscape.js';

const LIGHT = {
  Dawn: { zenith: '#5b6fb0', horizon: '#fbc7a6', sun: '#fff4dc', land: '#2a2445' },
  Morning: { zenith: '#3f8fd4', horizon: '#e2f1f2', sun: '#fffdf0', land: '#16402f' },
  Mist: { zenith: '#8fb3ad', horizon: '#f0f0df', sun: '#fffef4', land: '#1b3a35' },
  Noon: { zenith: '#2f9bc4', horizon: '#fbe7c3', sun: '#fffbe8', land: '#a8501f' },
  Afternoon: { zenith: '#e79b58', horizon: '#ffe9b0', sun: '#fffbe6', land: '#5c2a17' },
  Sunset: { zenith: '#6a3b86', horizon: '#ff9d62', sun: '#ffeab5', land: '#26112e' },
  Frost: { zenith: '#6b9ad6', horizon: '#fbeef0', sun: '#ffffff', land: '#27436e' },
  Dusk: { zenith: '#23386b', horizon: '#e58f93', sun: '#ffe1cf', land: '#10152e', stars: true },
  Night: { zenith: '#070d2a', horizon: '#3c6a9a', sun: '#eef3ff', land: '#040817', stars: true },
} satisfies Record<string, Palette>;

interface DemoAlbum extends Pick<Scene, 'roughness' | 'relief' | 'water' | 'pines'> {
  /** The folder that its own is in. */
  parent: string;
  date: string;
  name: string;
  lights: (keyof typeof LIGHT)[];
}

// A table reads better than one field a line.
// prettier-ignore
const ALBUMS: DemoAlbum[] = [
  { parent: 'Holidays/Summers', date: '2025-08-16', name: 'A week at the lake', roughness: 0.5, relief: 0.27, water: true, pines: true,
    lights: ['Dawn', 'Mist', 'Morning', 'Frost', 'Afternoon', 'Morning', 'Sunset', 'Dawn', 'Dusk', 'Mist', 'Sunset', 'Night'] },
  { parent: 'Holidays', date: '2025-04-19', name: 'Across the dunes', roughness: 0.25, relief: 0.3, water: false, pines: false,
    lights: ['Noon', 'Dawn', 'Afternoon', 'Noon', 'Sunset', 'Night'] },
  { parent: 'Holidays', date: '2025-02-08', name: 'Winter in the mountains', roughness: 0.54, relief: 0.42, water: false, pines: true,
    lights: ['Frost', 'Dawn', 'Frost', 'Morning', 'Dusk', 'Night'] },
  { parent: 'Weekends', date: '2024-10-12', name: 'Forest walks', roughness: 0.4, relief: 0.33, water: false, pines: true,
    lights: ['Mist', 'Morning', 'Afternoon', 'Mist', 'Sunset'] },
  { parent: 'Holidays/Summers', date: '2024-07-06', name: 'The islands', roughness: 0.46, relief: 0.12, water: true, pines: false,
    lights: ['Sunset', 'Morning', 'Noon', 'Afternoon', 'Dawn', 'Dusk'] },
  { parent: 'Weekends', date: '2024-05-25', name: 'Under the stars', roughness: 0.5, relief: 0.24, water: true, pines: true,
    lights: ['Night', 'Dusk', 'Night', 'Dusk', 'Dawn'] },
];

function shapeOf(index: number): { width: number; height: number } {
  if (index % 4 === 1) return { width: 1000, height: 1400 };
  return index % 5 === 3 ? { width: 1920, height: 1000 } : { width: 1600, height: 1066 };
}

async function writeAlbum(
  root: string,
  { parent, date, name, lights, ...terrain }: DemoAlbum,
  seed: number,
): Promise<void> {
  const folder = join(root, parent, `${date} ${name}`);
  await mkdir(folder, { recursive: true });
  for (const [index, light] of lights.entries()) {
    const svg = drawLandscape({ ...terrain, ...shapeOf(index), seed: seed + index, palette: LIGHT[light] });
    const takenAt = `${date.replaceAll('-', ':')} ${String(7 + index).padStart(2, '0')}:${10 + index * 4}:00`;
    const picture = await sharp(Buffer.from(svg))
      .withExif({ IFD0: { ImageDescription: light }, IFD2: { DateTimeOriginal: takenAt } })
      .jpeg({ quality: 90 })
      .toBuffer();
    await writeFile(join(folder, `picture-${index + 1}.jpg`), picture);
  }
}

/** Draws a small tree of albums of landscapes into a folder, unless the folder is there. */
export async function writeDemoLibrary(folder: string): Promise<void> {
  if (existsSync(folder)) return;
  console.error('Drawing the pictures of the demo...');
  const unfinished = `${folder}.partial`;
  await Promise.all(ALBUMS.map((album, index) => writeAlbum(unfinished, album, index * 100)));
  await rename(unfinished, folder);
}
