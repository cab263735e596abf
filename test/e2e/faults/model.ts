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

function overAlbum(viewer, groups, album, policy) {
  return viewer.seesAll || viewer.shared?.includes(album) ? ALL : granted(policy, viewer, groups);
}

function overPhoto(viewer, groups, album, policy, own) {
  if (viewer.seesAll) return ALL;
  if (own) return granted(own, viewer, groups);
  return policy?.inherit === false ? NONE : overAlbum(viewer, groups, album, policy);
}

/** Every outcome that the rules could have given for an album or a photo, during a request. */
function outcomes(viewer, subject, span) {
  const { album = subject } = subject;
  return viewer.groups.during(span).flatMap((groups) =>
    album.policy.during(span).flatMap((policy) => {
      if (subject === album) return overAlbum(viewer, groups, album, policy);
      return subject.policy.during(span).map((own) => overPhoto(viewer, groups, album, policy, own));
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
