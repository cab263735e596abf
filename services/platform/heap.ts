import { setFlagsFromString } from 'node:v8';

/** Less would mean more collections, and each takes time from the scan. */
const GROWTH_PERCENT = 70;

/**
 * On a machine with much memory, V8 lets the heap grow to four times what is in use before it collects. A scan
 * makes garbage fast enough to get there. V8 reads this flag after each collection, so it can be set at any time.
 */
export function limitHeapGrowth(): void {
  setFlagsFromString(`--heap-growing-percent=${GROWTH_PERCENT}`);
}
