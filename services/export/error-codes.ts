import { defineErrors } from '../platform/errors.js';

export const exportError = defineErrors({
  'archive-too-large': ['too-large', 'An archive holds at most {limit} photos: select fewer.'],
  'archive-empty': ['not-found', 'None of these photos is in the album.'],
});
