/** The promise: a request that starts this long after a change must see it. */
export const LEASE_MS = 1000;

// The access rules, written again from docs/access.md. Each gives the rights `see` and `download`.

const NONE = { see: false, download: false };
const ALL = { see: true, download: true };

function granted(policy, { name }, groups) {
  const see =
    policy && (policy.public || policy.users.includes(name) || groups.some((g) => policy.groups.includes(g)));
  return see ? { see: true, download: policy.download } : NONE;
}

/** What an album or a collection may have followed: the nearest policy, and the folders up to the one that has it. */
function followed(folder, span) {
  if (!folder) return [{ policy: null, folders: [] }];
  return folder.policy
    .during(span)
    .flatMap((policy) =>
      policy
        ? { policy, folders: [] }
        : folder.parent.during(span).flatMap((parent) => followed(parent, span)),
    )
    .map(({ policy, folders }) => ({ policy, folders: [folder, ...folders] }));
}

function overFolder(viewer, groups, { policy, folders }) {
  const hasLink = folders.some((folder) => viewer.shared?.includes(folder));
  return viewer.seesAll || hasLink ? ALL : granted(policy, viewer, groups);
}

function overPhoto(viewer, groups, above, own) {
  if (viewer.seesAll) return ALL;
  if (own) return granted(own, viewer, groups);
  return above.policy?.inherit === false ? NONE : overFolder(viewer, groups, above);
}

/** Every outcome that the rules could have given for a collection, an album or a photo, during a request. */
function outcomes(viewer, subject, span) {
  return viewer.groups.during(span).flatMap((groups) =>
    followed(subject.album ?? subject, span).flatMap((above) => {
      if (!subject.album) return overFolder(viewer, groups, above);
      return subject.policy.during(span).map((own) => overPhoto(viewer, groups, above, own));
    }),
  );
}

/** What a viewer `may` have got, and `must` have got, in a request that ran during this span. */
export function rightsOf(viewer, { from, to }) {
  const span = { from: from - LEASE_MS, to };
  const atRest = (subject) =>
    !subject.roams && !(subject.album ?? subject).rearranged.during(span).includes(true);
  return {
    may: (right, subject) => outcomes(viewer, subject, span).some((outcome) => outcome[right]),
    must: (right, subject) =>
      atRest(subject) && outcomes(viewer, subject, span).every((outcome) => outcome[right]),
  };
}
