// A plain server of the page's files, on the loopback address.
import fs from "node:fs/promises";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { inProject } from "./places";

const types: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export async function serve(port: number): Promise<{ server: http.Server; address: string }> {
  const server = http.createServer(async (request, response) => {
    try {
      const name = path.posix
        .normalize(decodeURIComponent(new URL(request.url ?? "", "http://localhost").pathname))
        .replace(/\/$/, "/index.html");
      const contents = await fs.readFile(inProject("build/web", name));
      response
        .writeHead(200, { "Content-Type": types[path.extname(name)] ?? "application/octet-stream" })
        .end(contents);
    } catch {
      response.writeHead(404).end("not found");
    }
  });
  await new Promise<void>((resolve, reject) => server.on("error", reject).listen(port, "127.0.0.1", resolve));
  return { server, address: `http://127.0.0.1:${(server.address() as AddressInfo).port}/` };
}
