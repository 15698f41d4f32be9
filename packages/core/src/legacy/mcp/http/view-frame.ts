export {
  /** @deprecated Import it from `@next-mcp-starter/core/http`. */
  viewFrame,
} from "../../../http/view-frame.ts";
