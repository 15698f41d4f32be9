export type {
  /** @deprecated Import it from `@next-mcp-starter/core`. */
  Tool,
} from "../../types.ts";
