export const SEED = Number(process.env.TEST_SEED ?? Date.now() % 1_000_000);
/** Each wait inside has a bound of its own. */
export const LONG_MS = 24 * 3_600_000;

export function print(ledger) {
  process.stdout.write(`${expect.getState().currentTestName}\n${ledger.summary()}\n\n`);
}
