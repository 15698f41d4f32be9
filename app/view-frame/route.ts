export const dynamic = "force-static";

export { viewFrame as GET } from "@/lib/mcp/http/view-frame";
