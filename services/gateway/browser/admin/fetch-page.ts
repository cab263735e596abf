/** A page of the gallery, parsed, or undefined if it cannot be had. */
export async function fetchPage(url: string, init?: RequestInit): Promise<Document | undefined> {
  try {
    const response = await fetch(url, init);
    return response.ok ? new DOMParser().parseFromString(await response.text(), 'text/html') : undefined;
  } catch {
    return undefined;
  }
}
