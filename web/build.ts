// Builds the page into build/web, and the package into build/npm. mutilde.wasm must be built first.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { Marked } from "marked";
import { exampleNames, inProject } from "./places";

const read = (...parts: string[]): string => fs.readFileSync(inProject(...parts), "utf8");
const copy = (from: string, to: string): void =>
  fs.cpSync(inProject(from), inProject(to), { recursive: true });

/** The licences of the packages that are bundled. */
function notices(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  return [...folders]
    .sort()
    .map((folder) => {
      const { name, license } = JSON.parse(
        fs.readFileSync(path.join(folder, "package.json"), "utf8"),
      ) as Record<string, string>;
      const files = fs.readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
      return [
        `${name} (${license})`,
        ...files.map((file) => fs.readFileSync(path.join(folder, file), "utf8")),
      ].join("\n\n");
    })
    .join("\n\n");
}

function manualPage(source: string): string {
  const markdown = new Marked({
    walkTokens(token) {
      if (token.type !== "link" && token.type !== "image") return;
      token.href = token.href.replace(/^docs\//, "").replace(/\.md(#|$)/, ".html$1");
    },
    renderer: {
      heading({ tokens, depth, text }) {
        const id = text
          .toLowerCase()
          .replace(/[^\p{L}\d -]/gu, "")
          .replaceAll(" ", "-");
        return `<h${depth} id="${id}">${this.parser.parseInline(tokens)}</h${depth}>\n`;
      },
      // The source code is not on the site.
      link({ href, tokens }) {
        return href.startsWith("../") ? this.parser.parseInline(tokens) : false;
      },
    },
  });
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${source.slice(2, source.indexOf("\n"))}</title><link rel="icon" href="data:,"><link rel="stylesheet" href="../style.css">
<body class="manual"><nav><a href="../index.html">Playground</a> · <a href="README.html#manual">Manual</a></nav>
${markdown.parse(source) as string}</body></html>
`;
}

async function buildPage(): Promise<void> {
  // The page has no Z3, which the proofs of that script need.
  const examples = exampleNames()
    .filter((name) => name !== "passes.mu")
    .map((name) => [name, read("examples", name)]);
  const { metafile } = await build({
    entryPoints: [inProject("web/src/main.ts"), inProject("web/src/worker.ts")],
    outdir: inProject("build/web"),
    bundle: true,
    splitting: true,
    format: "esm",
    minify: true,
    metafile: true,
    // As a string, since an object would become a file of its own, which the page and the worker wait for.
    define: { EXAMPLES: JSON.stringify(JSON.stringify(Object.fromEntries(examples))) },
  });
  fs.writeFileSync(inProject("build/web/notices.txt"), notices(Object.keys(metafile.inputs)));
  copy("web/static", "build/web");
  copy("build-wasm/mutilde.wasm", "build/web/mutilde.wasm");
  for (const part of ["katex.min.css", "fonts"])
    copy(`web/node_modules/katex/dist/${part}`, `build/web/katex/${part}`);
  copy("docs", "build/web/manual");
  copy("README.md", "build/web/manual/README.md");
  for (const name of fs.readdirSync(inProject("build/web/manual")).filter((file) => file.endsWith(".md"))) {
    const file = inProject("build/web/manual", name);
    fs.writeFileSync(file.replace(/md$/, "html"), manualPage(fs.readFileSync(file, "utf8")));
    fs.rmSync(file);
  }
}

async function buildPackage(): Promise<void> {
  const folder = inProject("build/npm/package");
  const { metafile } = await build({
    entryPoints: ["cli", "index", "thread"].map((name) => inProject(`web/npm/${name}.ts`)),
    outdir: folder,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    metafile: true,
  });
  fs.writeFileSync(path.join(folder, "notices.txt"), notices(Object.keys(metafile.inputs)));
  const types = [
    "--strict",
    "--declaration",
    "--emitDeclarationOnly",
    "--skipLibCheck",
    "--target",
    "es2023",
    "--module",
    "preserve",
    "--types",
    "node",
  ];
  execFileSync(
    inProject("web/node_modules/.bin/tsc"),
    [...types, "--outDir", inProject("build/npm/types"), inProject("web/npm/index.ts")],
    { stdio: "inherit" },
  );
  copy("build/npm/types/npm/index.d.ts", "build/npm/package/index.d.ts");
  for (const part of ["README.md", "docs", "examples"]) copy(part, `build/npm/package/${part}`);
  copy("build-wasm/mutilde.wasm", "build/npm/package/mutilde.wasm");
  const [, version, description] =
    /project\(mutilde VERSION (\S+).*?DESCRIPTION "(.*?)"/s.exec(read("CMakeLists.txt")) ?? [];
  const manifest = {
    name: "mutilde",
    version,
    description,
    type: "module",
    engines: { node: ">=20" },
    bin: { mutilde: "cli.js" },
    types: "index.d.ts",
    exports: { ".": { types: "./index.d.ts", default: "./index.js" } },
  };
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest, null, 2));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", ".."], { cwd: folder });
}

for (const folder of ["build/web", "build/npm"])
  fs.rmSync(inProject(folder), { recursive: true, force: true });
await Promise.all([buildPage(), buildPackage()]);
