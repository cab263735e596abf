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

/** How much bytecode a function runs between two looks at it: Node.js 20's default, and about nine times that. */
const INTERRUPT_BUDGET = { usual: 67_584, atStart: 600_000 };
const START_MS = 4000;

/**
 * Node.js 20 optimises a function after a few hundred calls. In a gallery's first seconds that takes a quarter
 * of its CPU time, mostly for code that has little left to do. Later versions wait longer, and lack this flag.
 */
export function optimiseLessAtStart(): void {
  if (!process.versions.node.startsWith('20.')) return;
  const setBudget = (bytes: number): void => setFlagsFromString(`--interrupt-budget=${bytes}`);
  setBudget(INTERRUPT_BUDGET.atStart);
  setTimeout(setBudget, START_MS, INTERRUPT_BUDGET.usual).unref();
}
