import { defineErrors } from '../platform/errors.js';

export const resizerError = defineErrors({
  'not-a-picture': ['unprocessable', 'This is not a picture.'],
  'resizer-stopping': ['unavailable', 'The resizer is stopping.', 'english-only'],
  'decoder-not-started': ['unavailable', 'A decoder process could not be started.', 'english-only'],
  'rendition-not-found': ['not-found', 'There is no such rendition.', 'english-only'],
  'too-many-pixels': [
    'unprocessable',
    'At {width} × {height} pixels it is past the limit of {limit} megapixels (GALLERY_MAX_MEGAPIXELS).',
  ],
  'file-too-large': ['unprocessable', 'At {size} MB it is past the limit of {limit} MB ({setting}).'],
  'decoding-needs-too-much-memory': [
    'unprocessable',
    'Decoding it needs more than the {limit} MiB of memory that one photo may take.',
  ],
  'rendering-never-ended': [
    'unprocessable',
    'The gallery was killed {count} times while it worked on this file, probably for lack of memory.',
  ],
  'original-not-copied': [
    'unavailable',
    'The original could not be copied to the temporary folder.',
    'english-only',
  ],
  'motion-clip-cut-short': ['unprocessable', 'Its motion clip is cut short.'],
  'original-not-read': ['unavailable', 'The original could not be read.', 'english-only'],
  'too-many-renditions-waiting': [
    'busy',
    'Too many renditions are waiting to be made. Try again shortly.',
    'english-only',
  ],
  'rendition-not-stored': ['unavailable', 'The rendition could not be written to the cache.', 'english-only'],
  'cache-loses-rendition': ['unavailable', 'The cache keeps losing the rendition.', 'english-only'],
  'cache-not-writable': ['unavailable', 'The cache cannot be written to.', 'english-only'],
  'thumbor-unavailable': ['unavailable', 'The server that resizes photos does not answer.', 'english-only'],
  'video-unreadable': ['unprocessable', 'ffmpeg cannot read the video ({detail}).'],
  'not-a-video': ['unprocessable', 'This is not a video.'],
  'video-without-pictures': ['unprocessable', 'ffmpeg finds no pictures in the video.'],
  'videos-need-ffmpeg': ['unprocessable', 'This gallery cannot show videos without ffmpeg.'],
  'ffmpeg-not-started': ['unavailable', 'ffmpeg could not be run.', 'english-only'],
  'ffmpeg-interrupted': ['unavailable', 'ffmpeg was interrupted.', 'english-only'],
  'picture-undecodable': ['unprocessable', 'The picture cannot be decoded ({detail}).'],
  'decoding-too-slow': [
    'unprocessable',
    'Decoding it took more than {seconds} seconds (GALLERY_RENDER_TIMEOUT_SECONDS).',
  ],
  'decoder-crashed': ['unprocessable', 'Its decoder crashed, or ran out of memory.'],
  'ffmpeg-too-slow': ['unprocessable', 'ffmpeg took more than {seconds} seconds over it.'],
  'frames-too-large': ['unprocessable', 'Its frames are too large.'],
});
