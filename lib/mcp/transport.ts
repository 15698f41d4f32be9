import type { McpServer } from "@modelcontextprotocol/server";
import { parseOrKeep } from "../json";
import type { Visit } from "./context";
import { visits } from "./visit";

/** Sees each message on its way in and out, and the end of the exchange. */
export function watchTransport(mcp: McpServer): void {
  const connect = mcp.connect.bind(mcp);
  mcp.connect = (transport) => {
    let visit: Visit | undefined;
    const { onmessage, onclose } = transport;
    const send = transport.send.bind(transport);

    // The SDK calls the callbacks that it finds on a transport before its own.
    transport.onmessage = (message, extra) => {
      if (!visit && extra?.request) {
        visit = visits.get(extra.request);
        if (visit) visit.open = true;
      }
      // The SDK would answer `null`, or JSON in a string, with a dump of validation issues.
      const params = "params" in message ? message.params : undefined;
      if (typeof params?.arguments === "string")
        params.arguments = parseOrKeep(params.arguments || "{}");
      if (params?.arguments === null) delete params.arguments;
      onmessage?.(message, extra);
    };
    transport.send = (message, options) => {
      if ("error" in message) visit?.report("protocol_error");
      else if ("result" in message && message.result.isError) visit?.report("tool_error");
      return send(message, options);
    };
    transport.onclose = () => {
      if (visit) visit.open = false;
      visit?.onClose?.();
      onclose?.();
    };
    return connect(transport);
  };
}
