/** One owner's records. Each is written by itself, so parallel writes cannot undo each other. */
export interface Store {
  ids(): Promise<string[]>;
  read(id: string): Promise<string | null>;
  /** In this order, where they cannot be read at once. */
  readMany(ids: string[]): Promise<(string | null)[]>;
  readAll(): Promise<string[]>;
  /** Gives false, and writes nothing, if that would make over `most` records. */
  write(id: string, record: string, most?: number): Promise<boolean>;
  /** A cheaper `write`, for an owner who has records already. */
  update(id: string, record: string): Promise<unknown>;
  /** Gives false, and writes nothing, if there is such a record. */
  writeOnce(id: string, record: string): Promise<boolean>;
  /** How many ms the store's clock is ahead of this process's. */
  clockOffset(): Promise<number>;
  remove(id: string): Promise<unknown>;
}
