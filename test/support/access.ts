import { startAccess } from '../../services/access/index.js';
import { accessSettings } from '../../services/access/settings.js';
import {
  ACCESS,
  ACCESS_TRANSFER,
  ADMIN,
  REVIEW,
  SIGN_IN_CODES,
} from '../../services/platform/rpc/contracts.js';
import { loadSettings } from '../../services/platform/settings/load.js';
import { removeFolder, temporaryFolder } from './files.js';
import { startRig } from './services.js';

/** One replica of the access service behind real gRPC. Without `database` it gets a new SQLite file. */
export async function startAccessReplica({ database = undefined, env = {} } = {}) {
  const location = database ?? { kind: 'sqlite', folder: temporaryFolder() };
  const rig = await startRig();
  await rig.add(startAccess({ ...rig, database: location, settings: loadSettings(accessSettings, env) }));
  const access = rig.peers.client(ACCESS);
  const admin = rig.peers.client(ADMIN);
  const open = async (request) => (await access.RedeemLink(request)).session.token;
  return {
    access,
    admin,
    codes: rig.peers.client(SIGN_IN_CODES),
    reviews: rig.peers.client(REVIEW),
    transfer: rig.peers.client(ACCESS_TRANSFER),
    bus: rig.bus,
    database: location,
    /** Opens a link, and gives the session's token. */
    open,
    /** As the gateway asks. */
    async resolve(sessionToken) {
      const answer = await access.Resolve({ sessionToken });
      return answer.unknownSession ? access.Resolve({}) : answer;
    },
    /** Makes or changes a user, and gives the token of a new session of theirs. */
    async signIn(name, { groups = [], permissions = [] } = {}) {
      await admin.PutUser({ name, groups: { values: groups }, permissions: { values: permissions } });
      return open({ token: (await admin.CreateSignInLink({ user: name })).token });
    },
    async stop() {
      await rig.stop();
      if (!database) removeFolder(location.folder);
    },
  };
}

/**
 * Restricts photos of a standalone gallery as a scan does, through a second replica on its database. It
 * resolves once the gallery's gateway has the change.
 */
export async function restrictPhotos(gallery, request) {
  const replica = await startAccessReplica({ database: { kind: 'sqlite', folder: gallery.data } });
  try {
    await replica.reviews.RestrictPhotos(request);
  } finally {
    await replica.stop();
  }
  // The gateway asks access for its revision again after any change of its own, even one that changes nothing.
  await gallery.admin.api('DELETE', '/viewer/as');
}
