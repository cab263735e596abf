export { credentialOf, parseSubject } from './visits.js';
