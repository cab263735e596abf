import { defineErrors } from '../platform/errors.js';

export const gatewayError = defineErrors({
  'provider-unavailable': ['unavailable', 'The sign-in provider is not available just now.', 'english-only'],
  'sign-in-not-completed': ['invalid', 'The sign-in was not completed.', 'english-only'],
  'sign-in-state-unknown': ['invalid', 'This browser began no sign-in with that state.', 'english-only'],
  'not-found': ['not-found', 'There is nothing at this address.'],
  'cross-site-request': ['forbidden', 'This request came from another site, so it was refused.'],
  'token-invalid': ['unauthenticated', 'That API token is not valid.'],
  'viewing-as': ['forbidden', 'Nothing can be changed while you view as someone else.'],
  'sign-in-needed': ['unauthenticated', 'Sign in first.'],
  'permission-needed': ['forbidden', 'Your account is not allowed to do this.'],
  'request-too-large': ['too-large', 'The request is larger than the limit of {limit} bytes.'],
  'request-unreadable': ['invalid', 'The request cannot be read: {detail}.'],
});
