// A plain static host, for tests that stop it or change what it serves.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, resolve } from "node:path";
import { ROOT } from "./planner";

export const DIST = resolve(ROOT, process.env.DIST ?? "dist");
const FOLDER = "/tools/planner/";
const TYPES: Record<string, string> = { ".html": "text/html", ".js": "text/javascript", ".svg": "image/svg+xml" };

export class Host {
  readonly files = new Map(readdirSync(DIST).map((name) => [name, readFileSync(resolve(DIST, name))]));
  private readonly server: Server = createServer((request, response) => {
    const name = request.url!.startsWith(FOLDER) ? request.url!.slice(FOLDER.length) || "index.html" : "";
    const file = this.files.get(name);
    response.writeHead(file ? 200 : 404, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" }).end(file);
  });

  /** Gives the site's address, which is in a folder. */
  async start(): Promise<string> {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}${FOLDER}`;
  }

  stop(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  /** Uploads the service worker of a version with one more rule of style. Gives the step that uploads the rest. */
  beginUpdate(rule: string): () => void {
    const hash = (file: Buffer): string => createHash("sha256").update(file).digest("base64");
    const old = this.files.get("styles.css")!;
    const styles = Buffer.concat([old, Buffer.from(rule)]);
    const worker = this.files.get("service-worker.js")!.toString();
    this.files.set("service-worker.js", Buffer.from(worker.replace(hash(old), hash(styles)).replace('VERSION = "', 'VERSION = "next-')));
    return () => void this.files.set("styles.css", styles);
  }
}
