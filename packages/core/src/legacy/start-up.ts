export {
  /** @deprecated Import it from `@next-mcp-starter/core/instrumentation`. */
  checkSettings,
} from "../env/check-settings.ts";
