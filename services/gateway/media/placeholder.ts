import type { ServerResponse } from 'node:http';
import { NOSNIFF } from './answer.js';

const WIDTH = 640;
const HEIGHT = 480;
const [GROUND, SIGN] = [0x6b, 0xc4];

/** How far a point, measured from the middle, is inside a sign, in pixels. */
const SIGNS = {
  /** A ring, struck through. */
  image(x: number, y: number): number {
    const radius = Math.hypot(x, y);
    return Math.max(5 - Math.abs(radius - 56), Math.min(5 - Math.abs(x + y) / Math.SQRT2, 56 - radius));
  },
  /** A triangle that points to the right. */
  video(x: number, y: number): number {
    return Math.min(x + 32, (64 - x) / 2 - Math.abs(y) * Math.cos(Math.PI / 6));
  },
};

async function draw(kind: keyof typeof SIGNS): Promise<Buffer> {
  const pixels = Buffer.alloc(WIDTH * HEIGHT).map((_, index) => {
    const inside = SIGNS[kind]((index % WIDTH) - WIDTH / 2, Math.floor(index / WIDTH) - HEIGHT / 2);
    return GROUND + (SIGN - GROUND) * Math.min(1, Math.max(0, inside));
  });
  const { default: sharp } = await import('sharp');
  return sharp(pixels, { raw: { width: WIDTH, height: HEIGHT, channels: 1 } })
    .png()
    .toBuffer();
}

const drawn: Partial<Record<keyof typeof SIGNS, Promise<Buffer>>> = {};

/** Stands in for a photo that cannot be rendered. It has no ETag, so the real one replaces it as soon as it can. */
export async function sendPlaceholder(response: ServerResponse, kind: keyof typeof SIGNS): Promise<void> {
  const image = await (drawn[kind] ??= draw(kind));
  const headers = { 'Content-Type': 'image/png', 'Content-Length': image.length, ...NOSNIFF };
  response.writeHead(200, { ...headers, 'Cache-Control': 'private, max-age=60' }).end(image);
}
