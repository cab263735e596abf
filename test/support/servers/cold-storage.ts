import { once } from 'node:events';
import { createServer, request as send } from 'node:http';
import { buffer } from 'node:stream/consumers';

const REFUSAL =
  '<Error><Code>InvalidObjectState</Code><Message>Not valid for this storage class.</Message></Error>';

/**
 * SeaweedFS serves an object of any storage class. This relay in front of it archives the keys in `states` as
 * Amazon documents it. A state is `{ storageClass, restore: 'running' | 'done', archiveTier }`.
 */
export async function startColdStorage(target) {
  const states = new Map();
  const isCold = ({ storageClass, archiveTier, restore } = {}) =>
    (archiveTier || ['GLACIER', 'DEEP_ARCHIVE'].includes(storageClass)) && restore !== 'done';

  const listed = (xml, withRestores) =>
    xml.replace(/<Contents><Key>(.*?)<\/Key>.*?<\/Contents>/g, (entry, key) => {
      const { storageClass, restore } = states.get(decodeURIComponent(key.replaceAll('+', ' '))) ?? {};
      const status = `<RestoreStatus><IsRestoreInProgress>${restore === 'running'}</IsRestoreInProgress></RestoreStatus>`;
      const fields = `<StorageClass>${storageClass}</StorageClass>${restore && withRestores ? status : ''}`;
      return storageClass ? entry.replace(/<StorageClass>.*?<\/StorageClass>/, fields) : entry;
    });

  const headersOf = ({ storageClass, restore, archiveTier } = {}) => ({
    ...(storageClass && { 'x-amz-storage-class': storageClass }),
    ...(restore && { 'x-amz-restore': `ongoing-request="${restore === 'running'}"` }),
    ...(archiveTier && { 'x-amz-archive-status': archiveTier }),
  });

  const server = createServer((request, response) => {
    const { method, headers, url: path } = request;
    const url = new URL(path, 'http://relay');
    const state = states.get(decodeURIComponent(url.pathname).replace(/^\/photos\//, ''));
    if (method === 'GET' && isCold(state))
      return void response.writeHead(403, { 'content-type': 'application/xml' }).end(REFUSAL);
    const onward = send({ host: '127.0.0.1', port: target, method, path, headers }, async (answer) => {
      if (!url.searchParams.has('list-type'))
        return void answer.pipe(
          response.writeHead(answer.statusCode, { ...answer.headers, ...headersOf(state) }),
        );
      const xml = listed(String(await buffer(answer)), headers['x-amz-optional-object-attributes']);
      response.writeHead(answer.statusCode, { 'content-type': 'application/xml' }).end(xml);
    });
    request.pipe(onward).on('error', () => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    endpoint: `http://127.0.0.1:${server.address().port}`,
    /** By key in the bucket `photos`. */
    states,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
