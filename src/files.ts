/** Reading users' files in any common encoding, and writing whole files or nothing. */
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { badInput, type StepsmithError } from "./errors.js";
import { LIMITS } from "./limits.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a part of the path is not a folder",
  ENOSPC: "the disk is full",
};

function fileError(verb: string, path: string, error: unknown): StepsmithError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return badInput(`cannot ${verb} ${path}: ${CAUSES[code] ?? message}`);
}

/** Windows-1252 differs from Latin-1 in these 32 places, and Node's decoder confuses the two. */
const WINDOWS_EXTRAS = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function utf16Order(bytes: Uint8Array): string | undefined {
  const zeros = [0, 1].map((parity) => bytes.slice(0, 200).filter((byte, k) => byte === 0 && k % 2 === parity).length);
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return zeros[0] === zeros[1] ? undefined : zeros[0] > zeros[1] ? "utf-16be" : "utf-16le";
}

function decode(bytes: Buffer): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return bytes.toString("latin1").replace(/[\x80-\x9f]/g, (byte) => WINDOWS_EXTRAS[byte.charCodeAt(0) - 0x80]);
  }
}

/** UTF-8, UTF-16 or Windows-1252, with any line ends. "-" is standard input. */
export function readText(path: string): string {
  let text: string;
  try {
    const stats = path === "-" ? undefined : statSync(path);
    if (stats?.isCharacterDevice()) throw new Error("it is a device");
    if (stats && stats.size > LIMITS.fileBytes) throw new Error(`files are limited to ${LIMITS.fileBytes} bytes`);
    text = decode(readFileSync(stats ? path : 0));
  } catch (error) {
    throw fileError("read", path, error);
  }
  if (text.includes("\0")) throw badInput(`cannot read ${path}: it is not a text file`);
  return text.replace(/\r+\n|[\r\u2028\u2029]/g, "\n");
}

/** All are written beside their places first, and renamed only when every one is complete. */
export function writeFiles(files: ReadonlyMap<string, string>): void {
  const drafts = new Map<string, string>();
  let current = "";
  try {
    for (const [path, text] of files) {
      mkdirSync(dirname((current = path)), { recursive: true });
      if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new Error("it is not a plain file");
      const draft = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
      drafts.set(path, draft);
      writeFileSync(draft, text);
    }
    for (const [path, draft] of drafts) renameSync(draft, (current = path));
  } catch (error) {
    for (const draft of drafts.values()) rmSync(draft, { force: true });
    throw fileError("write", current, error);
  }
}
