import { integer, text, withDefault } from '../../platform/settings/setting.js';

export const pageSettings = {
  GALLERY_TITLE: withDefault('Gallery', text('The name of the gallery.')),
  GALLERY_PREVIEW_COUNT: withDefault(5, integer(0, 50, 'How many photos preview an album in lists.')),
};
