/** Room for the most ids that a bulk change takes. */
export const MAX_BODY_BYTES = 2 * 1024 * 1024;
export const MAX_QUERY_LENGTH = 200;
export const MAX_PAGE_SIZE = 1000;
export const DEFAULT_PAGE_SIZE = 100;
/** In one bulk change or purge. */
export const MAX_IDS = 100_000;
/** The users or groups of one policy, user or group, and the albums of one share link. */
export const MAX_NAMES = 10_000;
export const MAX_TEXT_LENGTH = 300;
export const MAX_DESCRIPTION_LENGTH = 5000;
