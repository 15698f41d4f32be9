export {
  /** @deprecated Import it from `@next-mcp-starter/core`. */
  clip,
  /** @deprecated Import it from `@next-mcp-starter/core`. */
  quote,
} from "../../text.ts";
