import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { inBatches } from '../../../platform/batches.js';
import type { Sqlite } from '../../../platform/database/sqlite.js';
import { GalleryError } from '../../../platform/errors.js';

/** libsql cannot bind a boolean, and cuts text at a NUL. */
export type Value = string | number | Buffer;

/** A standalone gallery's pages wait while SQLite works, so long work gives way after this many rows. */
export const SLICE_ROWS = 500;

/** Follows a column, and takes one parameter from `list`. */
export const IN_LIST = 'IN (SELECT value FROM json_each(?))';

export function list(values: readonly (string | number)[]): string {
  return JSON.stringify(values);
}

export interface Queries {
  rows<Row extends Value[]>(sql: string, ...values: Value[]): Promise<Row[]>;
  /** The first column of the first row, or 0. */
  number(sql: string, ...values: Value[]): Promise<number>;
  /** Gives the number of rows changed. */
  run(sql: string, ...values: Value[]): Promise<number>;
  /** Writes the items in short transactions. */
  each<T>(
    items: readonly T[],
    write: (item: T, run: (sql: string, ...values: Value[]) => void) => void,
  ): Promise<void>;
  close(): Promise<void>;
}

export function createQueries(database: Sqlite): Queries {
  // A statement holds memory outside the heap until it is collected, so each is prepared once.
  const statements = new Map<string, ReturnType<Sqlite['prepare']>>();

  function statement(sql: string): ReturnType<Sqlite['prepare']> {
    if (!database.open) throw new GalleryError('unavailable', 'The catalog is stopping.');
    const prepared = statements.get(sql) ?? database.prepare(sql);
    statements.set(sql, prepared);
    return prepared;
  }

  const promised = <T>(work: () => T): Promise<T> => new Promise((resolve) => resolve(work()));
  const run = (sql: string, ...values: Value[]): number => statement(sql).run(values).changes;
  const rows = <Row extends Value[]>(sql: string, ...values: Value[]): Promise<Row[]> =>
    promised(() => statement(sql).raw().all(values) as Row[]);

  return {
    rows,
    number: async (sql, ...values) => (await rows<[number]>(sql, ...values))[0]?.[0] ?? 0,
    run: (sql, ...values) => promised(() => run(sql, ...values)),
    async each(items, write) {
      for (const [index, slice] of inBatches(items, SLICE_ROWS).entries()) {
        if (index > 0) await yieldToEventLoop();
        run('BEGIN IMMEDIATE');
        try {
          for (const item of slice) write(item, run);
          run('COMMIT');
        } finally {
          // A full disk ends the transaction by itself.
          if (database.inTransaction) run('ROLLBACK');
        }
      }
    },
    close: () =>
      promised(() => {
        // Closing checkpoints only once every statement is collected, which may be never.
        database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
        database.close();
      }),
  };
}
