// An app may have zod 3 installed. Its schemas fail deep inside zod 4, with no hint of the cause.

/** The keys under which a zod 4 definition holds other schemas. */
const CHILDREN = "shape element innerType options items valueType in out left right".split(" ");

/** Throws an error that names the field, if a schema or a raw shape is or contains one from zod 3. */
export function assertNoZod3(
  schema: unknown,
  path: string[] = [],
  seen = new Set<unknown>(),
): void {
  if (typeof schema !== "object" || schema === null || seen.has(schema)) return;
  seen.add(schema);
  const { _def, _zod } = Object(schema);
  if (_def?.typeName && !_zod) {
    const subject = path.length > 0 ? `The schema of the field "${path.join(".")}"` : "This schema";
    throw new Error(
      `${subject} is from zod 3. Import z from "@next-mcp-starter/core", which is version 4.`,
    );
  }
  if (_zod) {
    for (const key of CHILDREN) assertNoZod3(_zod.def[key], path, seen);
  } else if (!("~standard" in schema)) {
    for (const [key, child] of Object.entries(schema)) {
      assertNoZod3(child, Array.isArray(schema) ? path : [...path, key], seen);
    }
  }
}
