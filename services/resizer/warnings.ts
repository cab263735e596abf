import { defineMessages } from '../platform/messages.js';

/** What the resizer cannot do, for the admin. */
export const resizerWarning = defineMessages({
  'ffmpeg-missing':
    'Videos have no poster and cannot be played, because the program {program} was not found. Install ffmpeg, or name it in GALLERY_FFMPEG.',
  'ffmpeg-without-libx264': 'Videos cannot be played, because this ffmpeg was built without libx264.',
  'ffmpeg-without-zscale': 'HDR videos look pale, because this ffmpeg was built without the zscale filter.',
  'thumbor-silent':
    'Thumbor does not answer, so new renditions cannot be made. Check GALLERY_THUMBOR_SERVER.',
  'thumbor-refused':
    "Thumbor answered {status} for the last photo, so the resizer rendered it. If this lasts, check GALLERY_THUMBOR_SECURITY_KEY, and that Thumbor's loader reads the photo storage.",
});
