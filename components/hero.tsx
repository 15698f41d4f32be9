import type { ReactNode } from "react";
import { factsOf } from "@/lib/mcp/page";
import type { Server } from "@/lib/mcp/types";
import { Banner } from "./banner";
import { Status } from "./status";

export function Hero({ server, url }: { server: Server; url: string }): ReactNode {
  const facts = factsOf(server, url);
  return <Banner facts={facts}>{!facts.isShut && <Status />}</Banner>;
}
