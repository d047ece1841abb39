// What the page shows, as it is kept in a link and over a reload.
import type { Language } from "./editor";

export interface Sheet {
  text: string;
  language: Language;
  model: string;
  rank: string;
}

const storageKey = "mutilde";

function read(query: string): Sheet | undefined {
  const fields = new URLSearchParams(query);
  const text = fields.get("text");
  if (text === null) return undefined;
  const language = fields.get("language") === "scheme" ? "scheme" : "script";
  return { text, language, model: fields.get("model") ?? "", rank: fields.get("rank") ?? "" };
}

const written = (sheet: Sheet): string => new URLSearchParams({ ...sheet }).toString();

export const linkTo = (sheet: Sheet): string => `${location.href.split("#")[0]}#${written(sheet)}`;

export const linked = (): Sheet | undefined => read(location.hash.slice(1));

// A browser may refuse storage, and the page then works without.
export function stored(): Sheet | undefined {
  try {
    return read(localStorage.getItem(storageKey) ?? "");
  } catch {
    return undefined;
  }
}

export function store(sheet: Sheet): void {
  try {
    localStorage.setItem(storageKey, written(sheet));
  } catch {
    return;
  }
}
