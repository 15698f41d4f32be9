/**
 * One caller's records. Each is written separately, so parallel writes cannot undo each other.
 *
 * Use IDs from `crypto.randomUUID()`. The file store uses an ID as a file name, and lists only IDs
 * made of lowercase hex digits and hyphens.
 */
export interface Store {
  /** Returns the IDs of all records. */
  ids(): Promise<string[]>;
  /** Returns a record, or null if it does not exist. */
  read(id: string): Promise<string | null>;
  /** Returns several records. A store that cannot read them atomically reads them in this order. */
  readMany(ids: string[]): Promise<(string | null)[]>;
  /** Returns all records, in no particular order. */
  readAll(): Promise<string[]>;
  /** Writes a record. Returns false without writing if the store already has `limit` records. */
  write(id: string, record: string, limit?: number): Promise<boolean>;
  /** A cheaper `write` that checks no limit and sets no expiry. Use it only after a `write`. */
  update(id: string, record: string): Promise<unknown>;
  /** Creates a record. Returns false without writing if the ID already exists. */
  writeOnce(id: string, record: string): Promise<boolean>;
  /** Returns how many milliseconds the store's clock is ahead of this process's clock. */
  clockOffset(): Promise<number>;
  /** Deletes a record if it exists. */
  remove(id: string): Promise<unknown>;
}
