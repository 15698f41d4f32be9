export type {
  /** @deprecated Import it from `@next-mcp-starter/core`. */
  Server,
} from "../../types.ts";
