import { defineErrors } from '../../platform/errors.js';

export const selectionError = defineErrors({
  'selection-empty': ['invalid', 'Tick at least one photo to download.'],
  'selection-unreadable': ['invalid', 'This address holds no whole selection. Choose the photos again.'],
});
