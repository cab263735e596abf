import type { handleUnaryCall, UntypedServiceImplementation } from '@grpc/grpc-js';
import { Server, ServerCredentials, status } from '@grpc/grpc-js';
import { HealthImplementation } from 'grpc-health-check';
import { platformError } from '../error-codes.js';
import { bracketed } from '../hosts.js';
import type { Log } from '../log.js';
import { withRequestId } from '../request-id.js';
import { sameSecret } from '../secrets.js';
import { type Endpoint, handle, type Handler } from './endpoint.js';
import { methodsOf } from './protos.js';
import { MESSAGE_LIMITS, type RpcSecurity } from './settings.js';
import { toStatus } from './status.js';

export interface RpcServer {
  port: number;
  add(endpoints: readonly Endpoint[]): void;
  /** What grpc.health.v1 answers. */
  setServing(serving: boolean): void;
  stop(graceMs: number): Promise<void>;
}

function answer(
  method: string,
  handler: Handler<unknown, unknown>,
  token: string,
  log: Log,
): handleUnaryCall<unknown, unknown> {
  return (call, respond) => {
    const [given] = call.metadata.get('authorization');
    if (typeof given !== 'string' || !sameSecret(given, `Bearer ${token}`)) {
      respond({ code: status.UNAUTHENTICATED, details: 'GALLERY_INTERNAL_TOKEN is missing or differs.' });
      return;
    }
    const cancelled = new AbortController();
    const cancel = (): void => cancelled.abort(platformError('caller-gone'));
    call.once('cancelled', cancel);
    void withRequestId(call.metadata.get('x-request-id')[0], async () => {
      try {
        respond(null, await handle({ method, handler, log }, call.request, cancelled.signal));
      } catch (error) {
        respond(toStatus(error));
      } finally {
        call.off('cancelled', cancel);
      }
    });
  };
}

export async function startRpcServer(
  host: string,
  port: number,
  { token, tls }: RpcSecurity,
  log: Log,
): Promise<RpcServer> {
  const server = new Server(MESSAGE_LIMITS);
  const health = new HealthImplementation({ '': 'NOT_SERVING' });
  health.addToServer(server);
  const credentials = tls
    ? ServerCredentials.createSsl(tls.ca, [{ cert_chain: tls.cert, private_key: tls.key }], true)
    : ServerCredentials.createInsecure();

  const bound = await new Promise<number>((resolve, reject) => {
    server.bindAsync(`${bracketed(host)}:${port}`, credentials, (cause, actual) => {
      if (cause) reject(platformError('grpc-port-unusable', { port, host, cause }));
      else resolve(actual);
    });
  });

  return {
    port: bound,
    add(endpoints) {
      for (const { contract, handlers } of endpoints) {
        const implementation: UntypedServiceImplementation = {};
        for (const [name, handler] of Object.entries(handlers)) {
          implementation[name] = answer(`${contract.home}.${name}`, handler, token, log);
        }
        server.addService(methodsOf(contract), implementation);
      }
    },
    setServing: (serving) => health.setStatus('', serving ? 'SERVING' : 'NOT_SERVING'),
    async stop(graceMs) {
      await new Promise<void>((resolve) => {
        setTimeout(resolve, graceMs).unref();
        server.tryShutdown(() => resolve());
      });
      server.forceShutdown();
    },
  };
}
