import { type HttpContext, refuse } from "./context.ts";

export function checkMethod(context: HttpContext): Response | undefined {
  const { request, endpoint } = context;
  const methods = endpoint.methods(request);
  if (methods.includes(request.method)) return undefined;
  return refuse(context, {
    status: 405,
    code: "method_not_allowed",
    message: `Use ${methods.join(" or ")}. This server is stateless, so it has no sessions and no standalone SSE stream.`,
    headers: { allow: [...methods, "OPTIONS"].join(", ") },
  });
}
