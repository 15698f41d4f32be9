export {
  /** @deprecated Import it from `@next-mcp-starter/core/view/config`. */
  withViews,
} from "../../../view/config.ts";
