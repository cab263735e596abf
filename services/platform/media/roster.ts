/** What a rendition's key and format depend on. */
export interface Content {
  contentVersion: string;
  video: boolean;
  transparent: boolean;
  animated: boolean;
}

export interface RosterEntry extends Content {
  id: number;
}

// The layout is part of the contract: see Album.roster in the catalog's protos.
const ENTRY_BYTES = 21;
const VERSION_AT = 4;
const FLAGS_AT = 20;

export function packRoster(entries: readonly RosterEntry[]): Buffer {
  const roster = Buffer.alloc(entries.length * ENTRY_BYTES);
  entries.forEach(({ id, contentVersion, video, transparent, animated }, index) => {
    const start = index * ENTRY_BYTES;
    roster.writeUInt32BE(id, start);
    roster.write(contentVersion, start + VERSION_AT, FLAGS_AT - VERSION_AT, 'hex');
    roster.writeUInt8((video ? 1 : 0) | (transparent ? 2 : 0) | (animated ? 4 : 0), start + FLAGS_AT);
  });
  return roster;
}

export function rosterLength(roster: Buffer): number {
  return roster.length / ENTRY_BYTES;
}

export function rosterIds(roster: Buffer): number[] {
  const ids: number[] = [];
  for (let start = 0; start < roster.length; start += ENTRY_BYTES) ids.push(roster.readUInt32BE(start));
  return ids;
}

export function rosterEntry(roster: Buffer, index: number): RosterEntry {
  const start = index * ENTRY_BYTES;
  const flags = roster.readUInt8(start + FLAGS_AT);
  return {
    id: roster.readUInt32BE(start),
    contentVersion: roster.toString('hex', start + VERSION_AT, start + FLAGS_AT),
    video: (flags & 1) !== 0,
    transparent: (flags & 2) !== 0,
    animated: (flags & 4) !== 0,
  };
}
