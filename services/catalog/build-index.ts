// Makes an album's index and tiles from the records of its photos. They are stored, so any change to what they hold for
// given records must raise INDEX_FORMAT.
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { AlbumIndexInit, IndexLabelInit, Photo, Position } from '../generated/catalog.js';
import { filterOf, labelKeyOf, LINE_KINDS, packIndex, timeOf } from '../media/album-index.js';
import { gazetteerVersion } from '../media/gazetteer.js';
import { manifestEntry, manifestIds } from '../media/manifest.js';
import { placeAt } from '../media/places.js';
import { MAX_ALBUM_TILES, packTiles, type Tile, tileOf } from '../media/tiles.js';
import { inBatches } from '../platform/batches.js';
import { foldForSearch } from '../platform/text.js';
import { type AlbumRecord, BATCH, type PhotoStore } from './store/store.js';

const INDEX_FORMAT = 3;

/** An index of another format, or with other place names, is made again. */
export const indexFormat = (): string => `${INDEX_FORMAT} ${gazetteerVersion()}`;

interface Line {
  kind: number;
  text: string;
  label: IndexLabelInit | undefined;
  rows: number[];
}

interface Row {
  id: number;
  time: number;
  sequence: number;
  video: boolean;
  position: Position | undefined;
  lines: Line[];
}

const tidy = (text: string): string =>
  text
    .replace(/[\s\0]+/g, ' ')
    .trim()
    .toWellFormed();

/** The lines of one album, each text once. */
class Lines {
  readonly #known = new Map<string, Line>();

  /** `media.withheldText` is left out on purpose: what no visitor is shown, no visitor may find. */
  of({ filename, media }: Photo): Line[] {
    const lines = [this.#line(LINE_KINDS.filename, filename)];
    if (!media) return lines;
    for (const text of new Set([media.caption, media.title])) {
      if (text) lines.push(this.#line(LINE_KINDS.caption, text));
    }
    lines.push(
      ...this.#labels(LINE_KINDS.person, media.people),
      ...this.#labels(LINE_KINDS.keyword, media.keywords),
      ...this.#labels(LINE_KINDS.camera, [media.camera]),
    );
    const place = media.position && placeAt(media.position);
    if (place) {
      const { district, town, region, countryCode } = place;
      const label = { name: town, region, countryCode };
      lines.push(this.#line(LINE_KINDS.place, `${district}, ${town}, ${region}`, label));
    }
    return lines;
  }

  /** Labels first. */
  all(): Line[] {
    return [...this.#known.values()].sort((a, b) => a.kind - b.kind);
  }

  #labels(kind: number, names: readonly string[]): Line[] {
    const distinct = new Map(names.map(tidy).map((name) => [labelKeyOf(name), name]));
    return [...distinct.values()].filter(Boolean).map((name) => this.#line(kind, name, { name }));
  }

  #line(kind: number, text: string, label?: IndexLabelInit): Line {
    const key = `${kind}${label?.countryCode ?? ''} ${text}`;
    const line = this.#known.get(key) ?? { kind, text, label, rows: [] };
    this.#known.set(key, line);
    return line;
  }
}

function indexOf(rows: Row[], lines: Line[]): AlbumIndexInit {
  rows.sort((a, b) => a.time - b.time || a.sequence - b.sequence || a.id - b.id);
  rows.forEach((row, number) => row.lines.forEach((line) => line.rows.push(number)));
  const text = foldForSearch(lines.map((line) => `${tidy(line.text)}\n`).join(''));
  const placed = rows.some(({ position }) => position) ? rows : [];
  return {
    ids: rows.map(({ id }) => id),
    times: rows.map(({ time }) => time),
    sequences: rows.map(({ sequence }) => sequence),
    videos: Uint8Array.from(rows, ({ video }) => Number(video)),
    latitudes: placed.map(({ position }) => position?.latitude ?? NaN),
    longitudes: placed.map(({ position }) => position?.longitude ?? NaN),
    lines: text,
    lineKinds: Uint8Array.from(lines, ({ kind }) => kind),
    rowCounts: lines.map((line) => line.rows.length),
    rows: lines.flatMap((line) => line.rows),
    labels: lines.flatMap(({ label }) => label ?? []),
    filter: filterOf(text),
  };
}

/**
 * A scan writes records before their manifest. One that the manifest does not name with that very content
 * may be a photo whose policy is not the one that goes with this revision, so it is left out.
 */
export async function buildIndex(
  photos: PhotoStore,
  album: Pick<AlbumRecord, 'id' | 'roster'>,
): Promise<{ packed: Buffer; tiles: Buffer }> {
  const places = new Map(manifestIds(album.roster).map((id, place) => [id, place]));
  const lines = new Lines();
  const rows: Row[] = [];
  const tiles: Tile[] | undefined = places.size <= MAX_ALBUM_TILES ? [] : undefined;
  for (const ids of inBatches([...places.keys()], BATCH)) {
    for (const photo of await photos.get(ids)) {
      const { id, albumId, missing, original, media, takenAt, takenPrecision, sequence } = photo;
      const { contentVersion, video } = manifestEntry(album.roster, places.get(id) ?? 0);
      if (missing || albumId !== album.id || original?.contentVersion !== contentVersion) continue;
      tiles?.push(tileOf(photo));
      const time = timeOf(takenAt, takenPrecision);
      rows.push({
        id,
        time,
        sequence,
        video,
        position: media?.position ?? undefined,
        lines: lines.of(photo),
      });
    }
    await yieldToEventLoop();
  }
  return { packed: packIndex(indexOf(rows, lines.all())), tiles: tiles ? packTiles(tiles) : Buffer.alloc(0) };
}
