import { jpegs } from '../support/pictures.js';
import { startStandalone } from '../support/standalone.js';

const FRENCH = { 'accept-language': 'fr' };

let gallery;
beforeAll(async () => {
  const files = { ...(await jpegs(['Trip/a.jpg'])), 'Trip/empty.jpg': Buffer.alloc(0) };
  gallery = await startStandalone({ files, env: { GALLERY_WATCH: 'false' } });
});
afterAll(() => gallery?.stop());

test("a problem document has another service's code and parameters, as the OpenAPI document says", async () => {
  const { body } = await gallery.admin.call('DELETE', '/groups/nobody');
  expect(body).toMatchObject({
    status: 404,
    detail: 'There is no group named "nobody".',
    code: 'group-not-found',
    parameters: { name: 'nobody' },
  });
  const { problem } = (await gallery.admin.api('GET', '/openapi.json')).components.responses;
  const { properties } = problem.content['application/problem+json'].schema;
  expect(Object.keys(properties)).toEqual(Object.keys(body));
});

test("a scan's problem has a code, and its page words it in French", async () => {
  const { id, problems } = await gallery.scan();
  expect(problems).toEqual([
    { path: 'Trip/empty.jpg', code: 'file-empty', parameters: {}, message: 'The file is empty.' },
  ]);
  expect(await gallery.admin.text(`/admin/scans/${id}/`, { headers: FRENCH })).toContain(
    'Le fichier est vide.',
  );
});

test("a refused form gives its reason in the admin's language", async () => {
  const init = { method: 'POST', headers: FRENCH, body: new URLSearchParams({ name: '..' }) };
  expect(await gallery.admin.text('/admin/groups/', init)).toContain(
    'Le nom d’un groupe ne peut pas se réduire',
  );
});
