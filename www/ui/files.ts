/** Files that come from the user's machine, or go to it. */

/** How long the address of a download stays valid. The browser must have begun to save by then. */
const DOWNLOAD_GRACE_MILLISECONDS = 60_000;

export function download(contents: Blob, name: string) {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_GRACE_MILLISECONDS);
}

/**
 * The byte order, if the bytes are UTF-16. Without a byte-order mark, it is told from the zero bytes: text has no
 * NUL, so they are the upper halves of ASCII characters.
 */
function utf16Order(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const zeros = (offset: number) => bytes.filter((byte, index) => byte === 0 && index % 2 === offset).length;
  if (8 * zeros(1) > bytes.length) return "utf-16le";
  return 8 * zeros(0) > bytes.length ? "utf-16be" : undefined;
}

/** Reads UTF-8, UTF-16 or Windows-1252, with the browser's own decoders. */
export async function readText(file: Blob): Promise<string> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder(utf16Order(bytes) ?? "utf-8").decode(bytes);
  // Windows-1252 is hardly ever valid UTF-8, whereas a stray byte must not garble a whole UTF-8 file.
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  const isLegacy = count(/\ufffd/g) > count(/[\u0080-\ufffc]/g);
  return isLegacy ? new TextDecoder("windows-1252").decode(bytes) : text;
}

/** A file's contents as an address, which is how the page's policy lets an image in. */
export function dataAddress(file: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(new Error("The browser could not read the image."));
    reader.readAsDataURL(file);
  });
}

/** A file's name, without its extension, from someone's words. */
export function fileStem(...words: (string | undefined)[]): string {
  return (
    words
      .join(" ")
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["untitled"]
  )
    .join("-")
    .slice(0, 80);
}
