import { defineMessages } from '../platform/messages.js';

/** What the gateway says without throwing an error. */
export const gatewayMessage = defineMessages({
  'internal-error': 'Something went wrong in the gallery.',
  'method-not-allowed': 'This address takes only {methods}.',
  'scanner-silent': 'The scanner does not answer, so no scan can start for now.',
  'resizer-silent': 'The resizer does not answer, so new thumbnails cannot be made for now.',
});
