/** A page of the gallery, parsed, or undefined if it cannot be had. With `refusals`, also one that reports a failure. */
export async function fetchPage(
  url: string,
  init?: RequestInit,
  { refusals = false } = {},
): Promise<Document | undefined> {
  try {
    const response = await fetch(url, init);
    return response.ok || refusals
      ? new DOMParser().parseFromString(await response.text(), 'text/html')
      : undefined;
  } catch {
    return undefined;
  }
}
