/** One owner's records. Each is written by itself, so parallel writes cannot undo each other. */
export interface Store {
  ids(): Promise<string[]>;
  read(id: string): Promise<string | null>;
  readAll(): Promise<string[]>;
  /** Gives false, and writes nothing, if that would make over `most` records. */
  write(id: string, record: string, most?: number): Promise<boolean>;
  remove(id: string): Promise<unknown>;
}
