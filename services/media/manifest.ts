/** What a rendition's key and format depend on. */
export interface Content {
  contentVersion: string;
  video: boolean;
  transparent: boolean;
  animated: boolean;
}

export interface ManifestEntry extends Content {
  id: number;
  /** Set when other ids lead to this photo. Its record says which. */
  hasFormerIds?: boolean;
}

// The layout is part of the contract: see Album.roster in the catalog's protos.
const ENTRY_BYTES = 21;
const VERSION_AT = 4;
const FLAGS_AT = 20;
const FORMER_IDS_FLAG = 8;

export function packManifest(entries: readonly ManifestEntry[]): Buffer {
  const manifest = Buffer.alloc(entries.length * ENTRY_BYTES);
  entries.forEach(({ id, contentVersion, video, transparent, animated, hasFormerIds }, index) => {
    const start = index * ENTRY_BYTES;
    manifest.writeUInt32BE(id, start);
    manifest.write(contentVersion, start + VERSION_AT, FLAGS_AT - VERSION_AT, 'hex');
    const flags = (video ? 1 : 0) | (transparent ? 2 : 0) | (animated ? 4 : 0);
    manifest.writeUInt8(flags | (hasFormerIds ? FORMER_IDS_FLAG : 0), start + FLAGS_AT);
  });
  return manifest;
}

export function manifestLength(manifest: Buffer): number {
  return manifest.length / ENTRY_BYTES;
}

export function manifestIds(manifest: Buffer): number[] {
  const ids: number[] = [];
  for (let start = 0; start < manifest.length; start += ENTRY_BYTES) ids.push(manifest.readUInt32BE(start));
  return ids;
}

export function idsWithFormerIds(manifest: Buffer): number[] {
  return manifestIds(manifest).filter(
    (_id, index) => (manifest.readUInt8(index * ENTRY_BYTES + FLAGS_AT) & FORMER_IDS_FLAG) !== 0,
  );
}

export function manifestEntry(manifest: Buffer, index: number): ManifestEntry {
  const start = index * ENTRY_BYTES;
  const flags = manifest.readUInt8(start + FLAGS_AT);
  return {
    id: manifest.readUInt32BE(start),
    contentVersion: manifest.toString('hex', start + VERSION_AT, start + FLAGS_AT),
    video: (flags & 1) !== 0,
    transparent: (flags & 2) !== 0,
    animated: (flags & 4) !== 0,
    hasFormerIds: (flags & FORMER_IDS_FLAG) !== 0 || undefined,
  };
}

/** The entries from `start` up to, and without, `end`. */
export function sliceManifest(manifest: Buffer, start: number, end: number): Buffer {
  return manifest.subarray(start * ENTRY_BYTES, end * ENTRY_BYTES);
}
