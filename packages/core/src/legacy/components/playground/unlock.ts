export {
  /** @deprecated Use `Playground` from `@next-mcp-starter/core/ui`. */
  Unlock,
} from "../../../ui/playground/unlock.tsx";
