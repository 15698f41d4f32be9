import { type Exchange, refuse } from "./exchange";

export function checkMethod(exchange: Exchange): Response | undefined {
  const { request, door } = exchange;
  const methods = door.methods(request);
  if (methods.includes(request.method)) return undefined;
  return refuse(exchange, {
    status: 405,
    code: "method_not_allowed",
    message: `Use ${methods.join(" or ")}. This server keeps no sessions and no standing stream.`,
    headers: { allow: [...methods, "OPTIONS"].join(", ") },
  });
}
