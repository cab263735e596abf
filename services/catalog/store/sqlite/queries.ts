import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { inBatches } from '../../../platform/batches.js';
import { type Sqlite, withoutFlush } from '../../../platform/database/sqlite.js';
import { catalogError } from '../../error-codes.js';

/** libsql cannot bind a boolean, and cuts text at a NUL. */
export type Value = string | number | Buffer | null;

/** A standalone gallery's pages wait while SQLite works, so long work gives way after this many rows. */
export const SLICE_ROWS = 500;

const ROWS_A_STATEMENT = 25;

/** Follows a column, and takes one parameter from `list`. */
export const IN_LIST = 'IN (SELECT value FROM json_each(?))';

export function list(values: readonly (string | number)[]): string {
  return JSON.stringify(values);
}

/** The statements of a transaction. They do not wait, so no other write comes between them. */
export interface Transaction {
  rows: <Row extends Value[]>(sql: string, ...values: Value[]) => Row[];
  run: (sql: string, ...values: Value[]) => void;
}

/** Takes the statement up to `VALUES`. A call into libsql costs about as much as a row, so rows go in groups. */
export function insertRows({ run }: Transaction, insertInto: string, rows: readonly Value[][]): void {
  const marks = `(${rows[0]?.map(() => '?').join()})`;
  for (const group of inBatches(rows, ROWS_A_STATEMENT)) {
    run(`${insertInto} VALUES ${group.map(() => marks).join()}`, ...([] as Value[]).concat(...group));
  }
}

export interface Queries {
  rows<Row extends Value[]>(sql: string, ...values: Value[]): Promise<Row[]>;
  /** The first column of the first row, or 0. */
  number(sql: string, ...values: Value[]): Promise<number>;
  /** Gives the number of rows changed. */
  run(sql: string, ...values: Value[]): Promise<number>;
  /** The same without waiting for the disk. A power cut may undo it, so it is for what can be done again. */
  runUnflushed(sql: string, ...values: Value[]): Promise<number>;
  transaction<T>(work: (transaction: Transaction) => T): Promise<T>;
  /** Writes the items in short transactions, a slice in each. */
  slices<T>(items: readonly T[], write: (slice: T[], transaction: Transaction) => void): Promise<void>;
  /** The same, an item at a time. */
  each<T>(items: readonly T[], write: (item: T, run: Transaction['run']) => void): Promise<void>;
  close(): Promise<void>;
}

export function createQueries(database: Sqlite): Queries {
  // A statement holds memory outside the heap until it is collected, so each is prepared once.
  const statements = new Map<string, ReturnType<Sqlite['prepare']>>();

  function statement(sql: string): ReturnType<Sqlite['prepare']> {
    if (!database.open) throw catalogError('catalog-stopping');
    const prepared = statements.get(sql) ?? database.prepare(sql);
    statements.set(sql, prepared);
    return prepared;
  }

  const promised = <T>(work: () => T): Promise<T> => new Promise((resolve) => resolve(work()));
  const run = (sql: string, ...values: Value[]): number => statement(sql).run(values).changes;
  const rows = <Row extends Value[]>(sql: string, ...values: Value[]): Row[] =>
    statement(sql).raw().all(values) as Row[];

  function transaction<T>(work: (transaction: Transaction) => T): T {
    run('BEGIN IMMEDIATE');
    try {
      const result = work({ rows, run });
      run('COMMIT');
      return result;
    } finally {
      // A full disk ends the transaction by itself.
      if (database.inTransaction) run('ROLLBACK');
    }
  }

  const slices: Queries['slices'] = async (items, write) => {
    for (const [index, slice] of inBatches(items, SLICE_ROWS).entries()) {
      if (index > 0) await yieldToEventLoop();
      transaction((statements) => write(slice, statements));
    }
  };

  return {
    rows: (sql, ...values) => promised(() => rows(sql, ...values)),
    number: (sql, ...values) => promised(() => rows<[number]>(sql, ...values)[0]?.[0] ?? 0),
    run: (sql, ...values) => promised(() => run(sql, ...values)),
    runUnflushed: (sql, ...values) =>
      promised(() => {
        const prepared = statement(sql);
        return withoutFlush(database, () => prepared.run(values).changes);
      }),
    transaction: (work) => promised(() => transaction(work)),
    slices,
    each: (items, write) =>
      slices(items, (slice) => {
        for (const item of slice) write(item, run);
      }),
    close: () =>
      promised(() => {
        // Closing checkpoints only once every statement is collected, which may be never.
        database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
        database.close();
      }),
  };
}
