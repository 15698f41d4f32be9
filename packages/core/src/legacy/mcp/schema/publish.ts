export type {
  /** @deprecated Kept for code from releases before 1.3.0. */
  Io,
} from "../../../schema/json-schema.ts";
export {
  /** @deprecated Use `portableSchema` from `@next-mcp-starter/core`. */
  toPortableSchema as publish,
} from "../../../schema/portable.ts";
