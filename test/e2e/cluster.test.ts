import { CLUSTER, startCluster } from '../support/cluster.js';
import { startOidcProvider } from '../support/oidc-provider.js';
import { describeWith } from '../support/servers/describe-with.js';
import { loadSuites } from './all-suites.js';
import { chartSuite } from './cluster/chart.js';
import { deliverySuite } from './cluster/delivery.js';
import { revocationSuite } from './cluster/revocation.js';

const suites = await loadSuites();

describeWith(CLUSTER, 'the cluster, as the chart renders it', () => {
  let cluster, oidc;
  beforeAll(async () => {
    oidc = await startOidcProvider();
    cluster = await startCluster({ env: { ...oidc.env, GALLERY_LOG_LEVEL: 'debug' } });
    oidc.register(cluster.url);
  });
  afterAll(() => Promise.all([cluster?.stop(), oidc?.stop()]));

  describe.each(suites)('%s', (_name, suite) => {
    suite(() => cluster);
  });
  describe('sign-in and revocation', () =>
    revocationSuite(
      () => cluster,
      () => oidc,
    ));
  describe('delivery', () => deliverySuite(() => cluster));
  describe('the chart', () => chartSuite(() => cluster));
});
