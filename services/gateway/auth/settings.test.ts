import { loadSettings } from '../../platform/settings/load.js';
import { authSettings } from './settings.js';

const load = (issuer, more = {}) =>
  loadSettings(authSettings, { GALLERY_OIDC_ISSUER: issuer, GALLERY_OIDC_CLIENT_ID: 'vitrine', ...more });

test.each([
  ['https://id.example.org/realms/home', {}],
  ['http://127.0.0.1:8081/', {}],
  ['http://[::1]:8081/', {}],
  ['http://localhost:8081/', {}],
  ['http://id.example.org/', { GALLERY_OIDC_INSECURE_HTTP: 'true' }],
])('the issuer %s is taken with %j', (issuer, more) => {
  expect(load(issuer, more).GALLERY_OIDC_ISSUER.href).toBe(issuer);
});

test.each([
  ['http://id.example.org', {}, 'GALLERY_OIDC_INSECURE_HTTP'],
  ['http://127.0.0.1.example.org', {}, 'GALLERY_OIDC_INSECURE_HTTP'],
  ['https://id.example.org/.well-known/openid-configuration', {}, 'the issuer itself'],
  ['https://id.example.org', { GALLERY_OIDC_CLIENT_ID: '' }, 'needs GALLERY_OIDC_CLIENT_ID'],
  ['https://id.example.org', { GALLERY_OIDC_SCOPES: 'profile' }, 'openid'],
  ['', {}, 'must be set'],
])('the issuer %j is refused with %j', (issuer, more, why) => {
  expect(() => load(issuer, more)).toThrow(why);
});
