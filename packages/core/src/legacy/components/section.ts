export {
  /** @deprecated Import it from `@next-mcp-starter/core/ui`. */
  Section,
} from "../../ui/section.tsx";
