import { defineErrors } from './errors.js';

export const platformError = defineErrors({
  'service-unavailable': ['unavailable', 'The {service} service is not available just now.'],
});
