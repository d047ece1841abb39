// Where things lie, seen from the tools, which are built into build/web-tools.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const inProject = (...parts: string[]): string =>
  path.join(fileURLToPath(new URL("../..", import.meta.url)), ...parts);

/** The scripts and programs in examples/, those at its top first. */
export function exampleNames(): string[] {
  const names = fs
    .readdirSync(inProject("examples"), { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(mu|scm)$/.test(name));
  return names.sort(
    (one, other) => Number(one.includes("/")) - Number(other.includes("/")) || one.localeCompare(other),
  );
}
