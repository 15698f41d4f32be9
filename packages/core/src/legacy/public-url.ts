export {
  /** @deprecated Import it from `@next-mcp-starter/core/ui/data`. */
  publicOrigin,
} from "../env/public-url.ts";
