export { connect as connectClient, PROTOCOL_VERSIONS } from "../smoke/clients.ts";
export { testEveryTool } from "./contract.ts";
