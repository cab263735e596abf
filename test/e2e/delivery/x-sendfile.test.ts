import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { download } from '../../support/downloads.js';
import { jpeg } from '../../support/pictures.js';
import { describeWith } from '../../support/servers/describe-with.js';
import { until } from '../../support/wait.js';
import { APACHE, LIGHTTPD, startBehind, XSENDFILE } from '../../support/web-servers.js';
import { addPhoto, awkwardFileNames, inEveryMode } from './shared.js';

/** The web server is allowed only these other names of the two folders. */
function map({ root, photos, cache }) {
  const paths = { [photos]: join(root, 'served photos'), [cache]: join(root, 'served cache') };
  for (const [folder, link] of Object.entries(paths)) symlinkSync(folder, link);
  return paths;
}

for (const [name, needs, ending] of [
  ['apache', [APACHE, XSENDFILE], '/served photos/100% sent/photo.jpg'],
  ['lighttpd', [LIGHTTPD], '/served%20photos/100%25%20sent/photo.jpg'],
]) {
  describeWith(needs, `behind ${name}, with the example of deploy/`, () => {
    const gallery = inEveryMode(() => startBehind(name, { map }));
    awkwardFileNames(gallery);

    test('the gateway sends a path and no bytes', async () => {
      const { original } = await addPhoto(gallery(), '100% sent', await jpeg());
      const { headers, body } = await download(gallery().gateway.admin, original);
      expect([headers['x-sendfile'].slice(-ending.length), body.length]).toEqual([ending, 0]);
    });

    test("a link's token reaches no log", async () => {
      await gallery().admin.api('PUT', '/users/logged', {});
      const { url } = await gallery().admin.api('POST', '/users/logged/links', {});
      await gallery().stranger().status(url);
      await gallery()
        .stranger()
        .status('/after-the-link', { headers: { referer: url } });
      await until('the log', () => gallery().serverLogs().includes('/after-the-link'));
      expect(gallery().serverLogs()).not.toContain(url.split('/').at(-1));
    });
  });
}
