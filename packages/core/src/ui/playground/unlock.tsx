"use client";

import { type ReactNode, type SubmitEvent, useRef, useState } from "react";
import type { Catalog } from "../../protocol/catalog.ts";
import { CatalogView } from "./catalog-view.tsx";
import { rpcRequest, send } from "./rpc.ts";

const LISTS = ["tools/list", "resources/list", "resources/templates/list", "prompts/list"];

export function Unlock(): ReactNode {
  // The input is uncontrolled, because React would copy a controlled value into the markup.
  const input = useRef<HTMLInputElement>(null);
  const [error, setError] = useState<string>();
  const [access, setAccess] = useState<{ token: string; catalog: Catalog }>();

  async function unlock(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const token = (input.current?.value ?? "").trim().replace(/^Bearer\s+/i, "");
    const catalog = {};
    for (const method of LISTS) {
      const reply = await send<Partial<Catalog>>(rpcRequest(method), { token });
      setError(reply.error);
      if (reply.error) return;
      Object.assign(catalog, reply.result);
    }
    setAccess({ token, catalog: catalog as Catalog });
  }

  return (
    <div className="flex flex-col gap-6">
      <form onSubmit={unlock} className="card flex flex-col gap-2 p-4 sm:p-6">
        <label htmlFor="token" className="font-medium">
          Key or access token
        </label>
        <p className="text-sm text-soft">
          This server is protected. The token stays in this page's memory, and goes only to this
          server.
        </p>
        <div className="mt-2 flex gap-2">
          <input
            id="token"
            type="password"
            autoComplete="off"
            required
            ref={input}
            className="input"
          />
          <button type="submit" className="button button-primary">
            Show tools
          </button>
        </div>
        {error && (
          <p role="alert" className="text-sm text-bad">
            {error}
          </p>
        )}
      </form>
      {access && <CatalogView {...access} />}
    </div>
  );
}
