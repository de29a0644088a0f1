/** Links made and read as docs/reference/links.md describes, without the program. */

import { createHash } from "node:crypto";
import { deflateRawSync, inflateRawSync } from "node:zlib";

export function linkTo(scene) {
  const body = `v1.${deflateRawSync(JSON.stringify(scene)).toString("base64url")}`;
  return `#${body}.${createHash("sha256").update(body).digest("hex").slice(0, 8)}`;
}

export function sceneOf(link) {
  const payload = link.slice(link.indexOf("#")).split(".")[1];
  return JSON.parse(inflateRawSync(Buffer.from(payload, "base64url")));
}
