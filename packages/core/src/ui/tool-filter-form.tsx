import type { ReactNode } from "react";
import type { FilterChoice } from "./visitor.ts";

/** A plain form, so that the selection is stored in the page's URL and can be shared. */
export function ToolFilterForm({
  hasWriteTools,
  toolsets,
  chosen,
  problem,
}: FilterChoice): ReactNode {
  if (!hasWriteTools && toolsets.length === 0 && !problem) return null;
  return (
    <form
      action="#connect"
      className="card mb-4 flex flex-wrap items-center gap-x-5 gap-y-3 p-4 text-sm sm:px-6"
    >
      <span className="font-medium">Offer the model only</span>
      {hasWriteTools && (
        <Option name="readonly" value="true" label="Read-only tools" isOn={chosen?.readonly} />
      )}
      {toolsets.map((name) => (
        <Option
          key={name}
          name="toolsets"
          value={name}
          label={name}
          isOn={chosen?.toolsets?.includes(name)}
        />
      ))}
      <button type="submit" className="button ml-auto">
        Update the snippets
      </button>
      {problem && (
        <p role="alert" className="notice w-full">
          {problem}
        </p>
      )}
    </form>
  );
}

function Option({
  label,
  isOn,
  ...field
}: {
  name: string;
  value: string;
  label: string;
  isOn?: boolean;
}): ReactNode {
  return (
    <label className="flex min-h-6 cursor-pointer items-center gap-2">
      <input type="checkbox" {...field} defaultChecked={isOn} className="size-4 accent-accent" />
      {label}
    </label>
  );
}
