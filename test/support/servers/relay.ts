import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { until } from '../wait.js';

/** Passes TCP connections on to a loopback port, so that a test can break the network and leave the server alone. */
export async function startRelay(target, { host = '127.0.0.1', overhear } = {}) {
  const open = new Set();
  let toRefuse = 0;
  const server = createServer((socket) => {
    if (toRefuse-- > 0) return void socket.destroy();
    const onward = connect(target, host);
    open.add(socket);
    for (const end of [socket, onward]) {
      end.on('error', () => undefined);
      end.on('close', () => [socket, onward].forEach((each) => open.delete(each.destroy())));
    }
    socket.pipe(onward).pipe(socket);
    if (overhear) socket.on('data', overhear);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => open.forEach((socket) => socket.destroy());
  return {
    port: server.address().port,
    cut,
    refuseNext: (count) => (toRefuse = count),
    idle: () => until('no connection to be open', () => open.size === 0),
    async stop() {
      cut();
      await once(server.close(), 'close');
    },
  };
}
