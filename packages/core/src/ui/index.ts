// React components for a landing page. Their props come from `getPageData` in ./data.ts.
export { Code } from "./code.tsx";
export { Connect } from "./connect.tsx";
export { Endpoint } from "./endpoint.tsx";
export { Playground } from "./playground/playground.tsx";
export { Section } from "./section.tsx";
export { Status } from "./status.tsx";
