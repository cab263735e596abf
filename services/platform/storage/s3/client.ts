import http, { type ClientRequest, type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';
import { Client, type ClientOptions } from 'minio';
import { Counter } from 'prom-client';
import { platformError } from '../../error-codes.js';
import type { Bucket } from './bucket.js';
import { WebIdentity } from './web-identity.js';

const requests = new Counter({
  name: 'vitrine_s3_requests_total',
  help: 'Requests sent to S3, by storage and operation.',
  labelNames: ['storage', 'operation'],
});

export type S3Credentials = Pick<ClientOptions, 'accessKey' | 'secretKey' | 'credentialsProvider'>;

export function credentialsOf({ role, name, keys, stsEndpoint, timeoutMs }: Bucket): S3Credentials {
  if (keys.accessKey && keys.secretKey) return keys;
  if (stsEndpoint && !keys.accessKey && !keys.secretKey) {
    // The package declares this class twice, once for `require` and once for `import`.
    const provider: unknown = new WebIdentity(stsEndpoint, timeoutMs);
    return { credentialsProvider: provider as ClientOptions['credentialsProvider'] };
  }
  throw platformError('s3-keys-not-set', { bucket: name, role });
}

/** Ends a request whose server stays silent. A reader who is slow is no fault of the server's. */
function endWhenSilent(request: ClientRequest, timeoutMs: number): void {
  let response: IncomingMessage | undefined;
  request.once('response', (received) => (response = received));
  request.once('socket', (socket) => {
    const onSilence = (): void => {
      if (response?.complete) return;
      if (response?.readableLength) return void socket.setTimeout(timeoutMs);
      (response ?? request).destroy(
        Object.assign(new Error('The S3 server stayed silent.'), { code: 'ETIMEDOUT' }),
      );
    };
    socket.setTimeout(timeoutMs).on('timeout', onSilence);
    request.once('close', () => socket.off('timeout', onSilence));
  });
}

/** A client with time-outs, which `minio` lacks, and without its retries, which requests.ts does better. */
export function createClient(bucket: Bucket, endpoint: URL, credentials: S3Credentials): Client {
  const useSSL = endpoint.protocol === 'https:';
  const protocol = useSSL ? https : http;
  const storage = bucket.role.toLowerCase();
  const request = (
    options: RequestOptions,
    onResponse: (response: IncomingMessage) => void,
  ): ClientRequest => {
    requests.inc({ storage, operation: /[?&]list-type=/.test(options.path ?? '') ? 'LIST' : options.method });
    const sent = protocol.request(options, (response) => {
      // The client drops an answer such as 503 unread, which would hold its connection for ever.
      if (/^(408|429|499|50[0234]|520)$/.test(String(response.statusCode))) response.resume();
      onResponse(response);
    });
    endWhenSilent(sent, bucket.timeoutMs);
    return sent;
  };
  return new Client({
    endPoint: endpoint.hostname.replace(/^\[|\]$/g, ''),
    port: Number(endpoint.port),
    useSSL,
    region: bucket.region,
    pathStyle: !bucket.virtualHost,
    transport: { request } as ClientOptions['transport'],
    transportAgent: new protocol.Agent({ keepAlive: true, maxFreeSockets: 64, timeout: 4000 }),
    retryOptions: { disableRetry: true },
    ...credentials,
  });
}
