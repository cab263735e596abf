/** Gateway's folders, with the web server's paths for them. */
export type PathMap = Readonly<Record<string, string>>;

/** One character a byte, which is how Node.js writes a header. */
function asBytes(text: string): string {
  return Buffer.from(text).toString('latin1');
}

export function withSlash(folder: string): string {
  return folder.replace(/\/*$/, '/');
}

/** Gives what turns a path into the web server's own. The deepest folder that holds it counts. */
export function pathMapper(map: PathMap): (path: Buffer) => Buffer {
  const pairs = Object.entries(map)
    .map(([from, to]) => ({ from: asBytes(withSlash(from)), to: asBytes(withSlash(to)) }))
    .sort((a, b) => b.from.length - a.from.length);
  return (path) => {
    const bytes = path.toString('latin1');
    const pair = pairs.find(({ from }) => bytes.startsWith(from));
    return pair ? Buffer.from(pair.to + bytes.slice(pair.from.length), 'latin1') : path;
  };
}

/** Encodes bytes, since a file's name need not be UTF-8. */
export function percentEncode(path: Buffer): string {
  return path
    .toString('latin1')
    .replace(/[^\w./-]/g, (char) => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
}
