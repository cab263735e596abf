import { once } from 'node:events';
import { get } from 'node:http';

export default function health(gallery) {
  test("an idle connection is kept longer than Caddy's two minutes", async () => {
    const asking = get(`${gallery().url}/healthz`, { agent: false, headers: { connection: 'keep-alive' } });
    const [response] = await once(asking, 'response');
    asking.destroy();
    expect(Number(/timeout=(\d+)/.exec(response.headers['keep-alive'])[1])).toBeGreaterThan(125);
  });

  test.each(['/healthz', '/readyz'])('%s answers anyone', async (path) => {
    expect(await gallery().stranger().text(path)).toBe('ok\n');
  });
}
