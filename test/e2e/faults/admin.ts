import { setTimeout as pause } from 'node:timers/promises';
import { MARKS, policyOf } from './collection.js';
import { adminCall } from './exchange.js';
import { instant } from './timeline.js';
import { withRole } from './tree.js';

/** Equal for equal policies. `inherit` means nothing for a photo. */
const textOf = (policy, target) =>
  JSON.stringify(
    policy && [
      ...[policy.public, policy.users.toSorted(), policy.groups.toSorted(), policy.download],
      target === 'photo' || policy.inherit,
    ],
  );

/** Changes policies and a user's groups, and reads them back to see that nothing was lost or made in part. */
export function createAdmin(world, dice) {
  const { collections, albums, photos, ledger } = world;
  const subjects = { collection: collections, album: albums, photo: withRole(photos, 'changing', 'plain') };
  const targets = Object.keys(subjects);
  const friend = world.viewer('friend');
  /** What confirms each change that was not acknowledged, by its policy. */
  const unknown = new Map();
  let made = 0;

  function newPolicy() {
    made += 1;
    const marks = MARKS.filter((_, bit) => (made >> bit) & 1);
    return policyOf({
      public: dice.chance(0.25),
      users: ['relative', 'friend'].filter(() => dice.chance(0.3)),
      groups: dice.chance(0.4) ? ['family', ...marks] : marks,
      download: dice.chance(0.7),
      inherit: dice.chance(0.9),
    });
  }

  /** An admin who gives up on a change goes on to the next, which the first must then never overwrite. */
  async function change(kind, timelines, value, [method, path, body]) {
    const confirmations = timelines.map((timeline) => timeline.propose(value));
    const confirm = () => confirmations.forEach((each) => each());
    const patience = dice.chance(0.3) ? AbortSignal.timeout(Math.ceil(dice.between(1, 30) ** 2)) : undefined;
    ledger.emit(kind);
    const acknowledged = await adminCall(world, method, path, body, patience);
    ledger.count(`${kind}s, ${acknowledged ? 'acknowledged' : 'unknown'}`);
    if (acknowledged) confirm();
    return acknowledged ? undefined : confirm;
  }

  async function changePolicies(bulk) {
    const target = dice.pick(targets);
    const chosen = dice
      .shuffle(withRole(subjects[target], 'changing'))
      .slice(0, bulk ? dice.between(2, 7) : 1);
    const policy = bulk || dice.chance(0.7) ? newPolicy() : null;
    const ids = chosen.map(({ id }) => id);
    const call = bulk
      ? ['POST', '/policies', { target, ids, policy }]
      : [policy ? 'PUT' : 'DELETE', `/${target}s/${ids[0]}/policy`, policy ?? undefined];
    const timelines = chosen.map((subject) => subject.policy);
    const confirm = await change(bulk ? 'bulk change' : 'single change', timelines, policy, call);
    if (confirm && policy) unknown.set(textOf(policy, target), confirm);
  }

  function changeGroups() {
    const groups = dice.chance(0.5) ? ['family'] : [];
    return change('single change', [friend.groups], groups, ['PUT', '/users/friend', { groups }]);
  }

  /** Each list is one snapshot. So a change that shows anywhere in it was made, and must show everywhere. */
  async function readBack(target) {
    const list = (await adminCall(world, 'GET', `/${target}s?pageSize=1000`))?.[`${target}s`];
    const shown = subjects[target].flatMap((subject) => {
      const found = list?.find(({ id }) => id === subject.id);
      return found ? [[subject, textOf(found.policy, target)]] : [];
    });
    for (const [, text] of shown) {
      if (unknown.has(text)) ledger.count('unknown changes that were made');
      unknown.get(text)?.();
      unknown.delete(text);
    }
    for (const [subject, text] of shown) {
      const possible = subject.policy.during(instant()).map((policy) => textOf(policy, target));
      if (!possible.includes(text))
        ledger.violation('lost change', `${subject.word} has ${text}, not ${possible.join(' or ')}`);
    }
    return shown.length === subjects[target].length;
  }

  async function readGroups() {
    const user = await adminCall(world, 'GET', '/users/friend');
    if (user && !friend.groups.during(instant()).map(String).includes(String(user.groups)))
      ledger.violation('lost change', `friend is in [${user.groups}]`);
    return Boolean(user);
  }

  const readings = [...targets.map((target) => () => readBack(target)), readGroups];

  return {
    async step() {
      await (dice.chance(0.15) ? changeGroups() : changePolicies(dice.chance(0.4)));
      if (dice.chance(0.5)) await dice.pick(readings)();
      await pause(dice.between(50, 300));
    },
    /** Says whether it could read everything back. */
    async audit() {
      for (const read of readings) if (!(await read())) return false;
      return true;
    },
  };
}
