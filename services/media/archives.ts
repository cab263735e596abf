/** The most photos in one archive. Its layout is held in memory for as long as its download runs. */
export const MAX_ARCHIVE_PHOTOS = 100_000;
