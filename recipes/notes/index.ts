import { type Context, defineTool, log, ToolError, z } from "@next-mcp-starter/core";
import { openStore, ownerOf, type Store } from "@next-mcp-starter/core/store";

const MAX_NOTES = 1000;

const note = z.object({ id: z.string(), text: z.string(), savedAt: z.string() });
/** The stored form of a note. A new format needs a new version, and this one must stay readable. */
const storedNote = note.extend({ version: z.literal(1) });

function parseNote(text: string): z.infer<typeof storedNote> | undefined {
  try {
    return storedNote.parse(JSON.parse(text.trim()));
  } catch {
    return undefined;
  }
}

/** Normalizes text for searching, so that case, accents and the style of quotes are ignored. */
function normalize(text: string): string {
  const plain = text.replace(/[‘’ʼ´`]/g, "'").replace(/[“”„]/g, '"');
  return plain
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .toUpperCase();
}

/** Runs `work` on the caller's own notes. Throws if this deployment would lose or share them. */
async function withNotes<T>(
  { caller, requestId }: Context,
  work: (store: Store) => Promise<T>,
): Promise<T> {
  try {
    return await work(openStore("notes", ownerOf(caller, "Notes")));
  } catch (error) {
    if (error instanceof ToolError) throw error;
    log("error", { requestId, error });
    const hint = "Try again later. Check with find_notes whether a change was made.";
    throw new ToolError("The note store is not answering.", { hint });
  }
}

export const saveNote = defineTool({
  name: "save_note",
  title: "Save a note",
  description: "Remember something for this user, in every client that they connect from.",
  inputSchema: {
    text: z.string().max(4000).regex(/\S/, "is blank").describe("Up to 4000 characters."),
  },
  outputSchema: note,
  annotations: { destructiveHint: false, openWorldHint: false },
  handler: ({ text }, context) =>
    withNotes(context, async (store) => {
      const saved = {
        version: 1,
        id: crypto.randomUUID(),
        text,
        savedAt: new Date().toISOString(),
      };
      if (await store.write(saved.id, JSON.stringify(saved), MAX_NOTES)) return saved;
      throw new ToolError(`A user may keep ${String(MAX_NOTES)} notes.`, {
        hint: "Delete one first.",
      });
    }),
});

export const findNotes = defineTool({
  name: "find_notes",
  title: "Find notes",
  description:
    "Find this user's notes that contain all the given words: the newest first, 20 at a time.",
  inputSchema: {
    query: z.string().max(200).default("").describe("Leave it out to list every note."),
    offset: z.int().min(0).default(0).describe("How many matches to skip."),
  },
  outputSchema: {
    notes: z.array(note),
    total: z.number(),
    unreadable: z.number().optional().describe("How many notes are damaged, or in a newer format."),
  },
  annotations: { readOnlyHint: true, openWorldHint: false },
  handler: ({ query, offset }, context) =>
    withNotes(context, async (store) => {
      const words = normalize(query).split(/\s+/);
      const records = (await store.readAll()).map(parseNote);
      const readable = records.filter((entry) => entry !== undefined);
      const unreadable = records.length - readable.length || undefined;
      const found = readable.filter(({ text }) => {
        const normalized = normalize(text);
        return words.every((word) => normalized.includes(word));
      });
      found.sort((a, b) => b.savedAt.localeCompare(a.savedAt) || a.id.localeCompare(b.id));
      return { notes: found.slice(offset, offset + 20), total: found.length, unreadable };
    }),
});

export const deleteNote = defineTool({
  name: "delete_note",
  title: "Delete a note",
  description: "Delete one of this user's notes permanently.",
  inputSchema: { id: z.string().trim().describe("The id returned by find_notes.") },
  annotations: { openWorldHint: false },
  handler: ({ id }, context) =>
    withNotes(context, async (store) => {
      // Only an existing ID reaches the store, so an ID cannot be used for path traversal.
      if (!(await store.ids()).includes(id)) throw new ToolError("There is no note with that id.");
      await store.remove(id);
      return "Deleted.";
    }),
});

export const notesTools = [saveNote, findNotes, deleteNote];
