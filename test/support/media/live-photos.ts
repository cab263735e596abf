import { join, withSegments, xmp, xmpSegment } from './containers.js';
import { filmOf } from './ffmpeg.js';
import { quarters } from './pixels.js';

/** A second of film with sound and a position, as a phone puts beside a still (`mov`) or inside it (`mp4`). */
export async function motionClip(extension, width = 176) {
  const picture = await quarters(width, 144).png().toBuffer();
  return filmOf(picture, `-pix_fmt yuv420p -metadata location=+48.8583+002.2945/ clip.${extension}`);
}

/** A JPEG that holds its clip, as Android makes it. */
export function motionPhoto(jpeg, clip) {
  const announcement = `xmlns:g="http://ns.google.com/photos/1.0/camera/" g:MicroVideo="1" g:MicroVideoOffset="${clip.length}"`;
  return join(withSegments(jpeg, xmpSegment(xmp('', announcement))), clip);
}
