import type { Peers } from '../platform/rpc/peers.js';
import { ADMIN } from '../platform/rpc/contracts.js';

const NAME = 'admin';
const actor = { label: 'first start' };

/**
 * Makes the first admin, and gives a link's token for as long as nobody has come in.
 * After that a start prints none, since its output may well go to a log.
 */
export async function firstAdminToken(peers: Peers): Promise<string | undefined> {
  const admin = peers.client(ADMIN);
  const { users } = await admin.ListUsers({});
  if (users.length === 0) {
    await admin.PutUser({ actor, name: NAME, permissions: { values: ['PERMISSION_ADMIN'] } });
  } else {
    if (users.some(({ name, oidc, disabled }) => name !== NAME || oidc || disabled)) return undefined;
    const { links } = await admin.ListSignInLinks({ user: NAME });
    if (links.length === 0 || links.some(({ lastUsedAt }) => lastUsedAt > 0)) return undefined;
  }
  return (await admin.CreateSignInLink({ actor, user: NAME })).token;
}
