// A photo's record as bytes: the form in which a scan sends it, and in which SQLite holds it.
import type { Photo } from '../generated/catalog.js';
import { codecOf } from '../platform/rpc/protos.js';

const message = codecOf<Photo, Photo>('vitrine.catalog.v1.Photo');

export const encodePhoto = (photo: Photo): Buffer => message.encode(photo);
export const decodePhoto = (record: Buffer): Photo => message.decode(record);
