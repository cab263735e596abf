// What a grid needs to know of a photo: a tenth of its record. The catalog keeps that of a whole album in one
// piece, because reading, sending and decoding 200 records would take four fifths of an album's first view.
import type { Photo } from '../generated/catalog.js';
import { motionClipOf } from './renditions.js';

/** It is the same for every viewer. A View decides who gets it. */
export interface Tile {
  id: number;
  /** Both 0 when the headers did not say. */
  width: number;
  height: number;
  /** The original's size. */
  bytes: number;
  filename: string;
  contentType: string;
  /** Shortened, if it is long. */
  label: string;
  seconds: number;
  hasPosition: boolean;
  /** The content version of its motion clip, or empty. */
  clip: string;
  /** Whether the clip plays for all who see the photo, and not only for admins. */
  clipShown: boolean;
}

/** A larger album has none stored, since a page of it would have to read the tiles of all the others. */
export const MAX_ALBUM_TILES = 5000;

const LABEL_LENGTH = 200;

export function tileOf(photo: Photo): Tile {
  const { id, filename, original, media } = photo;
  const caption = media?.caption ?? '';
  const clip = motionClipOf(photo);
  return {
    id,
    width: media?.width ?? 0,
    height: media?.height ?? 0,
    bytes: original?.size ?? 0,
    filename,
    contentType: media?.contentType ?? '',
    label: caption.length > LABEL_LENGTH ? `${caption.slice(0, LABEL_LENGTH).toWellFormed()}…` : caption,
    seconds: media?.durationSeconds || 0,
    hasPosition: Boolean(media?.position),
    clip: clip?.contentVersion ?? '',
    clipShown: isClipShown(photo),
  };
}

/** A clip holds frames and sound that the still does not, so one that may show what an edit removed never plays. */
export function isClipShown(photo: Photo): boolean {
  return Boolean(photo.clipShown) && motionClipOf(photo)?.mayShowMore === false;
}

type Row = [number, number, number, number, string, string, string, number, number, string, number];

/** The layout is part of the contract: see GetAlbumTilesResponse in the catalog's protos. */
export function packTiles(tiles: readonly Tile[]): Buffer {
  const rows = tiles.map(
    ({ id, width, height, bytes, filename, contentType, label, seconds, ...more }): Row => [
      ...([id, width, height, bytes, filename, contentType, label, seconds] as const),
      Number(more.hasPosition),
      more.clip,
      Number(more.clipShown),
    ],
  );
  return Buffer.from(JSON.stringify(rows));
}

export function unpackTiles(packed: Buffer): Tile[] {
  return (JSON.parse(packed.toString()) as Row[]).map((row) => ({
    id: row[0],
    width: row[1],
    height: row[2],
    bytes: row[3],
    filename: row[4],
    contentType: row[5],
    label: row[6],
    seconds: row[7],
    hasPosition: row[8] === 1,
    clip: row[9],
    clipShown: row[10] === 1,
  }));
}
