/**
 * The values that one thing may have had, over time. A change may hold from the moment that it is sent, whatever
 * its answer. Only when it is confirmed do the values before it end.
 */
export function createTimeline(first) {
  const versions = [{ value: first, from: -Infinity, to: Infinity }];
  return {
    /** Gives what confirms the change. */
    propose(value) {
      const earlier = versions.filter(({ to }) => to === Infinity);
      versions.push({ value, from: performance.now(), to: Infinity });
      return () => earlier.forEach((version) => (version.to = Math.min(version.to, performance.now())));
    },
    during: ({ from, to }) =>
      versions.filter((version) => version.from <= to && version.to >= from).map(({ value }) => value),
  };
}

export function instant() {
  const now = performance.now();
  return { from: now, to: now };
}
