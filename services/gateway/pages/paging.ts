import { notFound } from '../http/failures.js';

export const ALBUMS_PER_PAGE = 20;
export const PHOTOS_PER_PAGE = 200;

export interface Slice<T> {
  items: T[];
  /** From 1. */
  page: number;
  pages: number;
  /** How many items come before these. */
  offset: number;
  total: number;
}

/** As in myks-gallery, `last` names the last page, and one that is not there is a 404. */
export function pageOfItems<T>(all: readonly T[], size: number, asked: string | null): Slice<T> {
  const pages = Math.max(1, Math.ceil(all.length / size));
  const page = asked === 'last' ? pages : Number(asked || 1);
  if (!Number.isInteger(page) || page < 1 || page > pages) throw notFound();
  const offset = (page - 1) * size;
  return { items: all.slice(offset, offset + size), page, pages, offset, total: all.length };
}

/** The value of `?page=`, which the first page goes without. */
export function pageParameter(page: number): number | undefined {
  return page > 1 ? page : undefined;
}
