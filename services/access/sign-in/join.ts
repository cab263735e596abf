import { accessError } from '../error-codes.js';
import type { Change } from '../journal/entry.js';
import type { Commit } from '../journal/journal.js';
import type { State } from '../journal/state.js';
import { newUser, type User } from '../model.js';
import { isNamedAdmin, sameAlias } from '../principals.js';
import type { AccessSettings } from '../settings.js';
import type { Person } from './claims.js';

/** The user that the admin made for this person. Their name alone never joins them: people choose their own. */
function awaitedUser({ identity, email, trusted }: Person, state: State): User | undefined {
  // A user of another issuer is free again, or a gallery could never change its provider.
  const free = state.users.all().filter((user) => user.identity?.issuer !== identity.issuer);
  const [match, another] = free.filter(
    (user) => user.name === trusted || identity.aliases.some((alias) => sameAlias(user.email, alias)),
  );
  if (another) throw accessError('account-ambiguous');
  // A new user would be theirs for good, and the one that waits for them never.
  if (!match && email && free.some((user) => sameAlias(user.email, email))) {
    throw accessError('email-not-verified');
  }
  return match;
}

function newcomer(person: Person, state: State, settings: AccessSettings): User {
  if (settings.GALLERY_OIDC_KNOWN_USERS_ONLY && !isNamedAdmin(person.identity, settings)) {
    throw accessError('account-unknown');
  }
  let name = person.suggestedName;
  for (let number = 2; state.users.find(name); number += 1) name = `${person.suggestedName} (${number})`;
  return { ...newUser(state.nextId, name), email: person.emailVerified ? person.email : '' };
}

/** Finds, joins or makes the user for someone whom the provider vouched for. It writes only what is new. */
export function join(person: Person, state: State, settings: AccessSettings): Commit<User> {
  const { identity } = person;
  const old =
    state.users
      .all()
      .find(
        (user) => user.identity?.issuer === identity.issuer && user.identity.subject === identity.subject,
      ) ??
    awaitedUser(person, state) ??
    newcomer(person, state, settings);
  if (old.disabled) throw accessError('user-disabled');
  if (JSON.stringify(old.identity) === JSON.stringify(identity)) return { answer: old };

  const user = { ...old, identity };
  const changes: Change[] = [{ kind: 'put-user', user }];
  const actor = { user: '', label: 'OIDC' };
  return { draft: { action: 'ACTION_PUT_USER', actor, name: user.name, changes }, answer: user };
}
