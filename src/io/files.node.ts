import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError } from "../model/diagnostic.ts";
import type { Destination } from "./sink.ts";

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of its path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is larger than is allowed",
  EBUSY: "another program has it open",
};

export function reasonOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

export const unreadable = (file: string, error: unknown): InputError =>
  new InputError({ code: "unreadable", file, message: `cannot read this file: ${reasonOf(error)}` });

export function readInput(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** For a path that a file names, which may be that of a device or a pipe with no end. Messages call it `shown`. */
export function readOrdinaryFile(path: string, shown: string): Uint8Array {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error(stats.isDirectory() ? REASONS.EISDIR : "it is not an ordinary file");
    return readFileSync(path);
  } catch (error) {
    throw unreadable(shown, error);
  }
}

/** The same for every name of one file, links included. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}

/** On Linux, what tells this boot and this container from others of the same host name. */
function processSpace(): string {
  try {
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "utf8").slice(0, 8);
    return `-${boot}-${statSync("/proc/self/ns/pid").ino}`;
  } catch {
    return "";
  }
}

/** Machines and containers share folders, but not process ids. */
const MACHINE = hostname().replace(/\W/g, "-").slice(0, 30) + processSpace();
const PARTIAL = new RegExp(`^\\..*\\.\\d+\\.${MACHINE}\\.(\\d+)\\.partial$`, "s");
let serial = 0;

function hasEnded(pid: number): boolean {
  try {
    return !process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Removes the unfinished files that killed runs left in a folder. */
export function removeAbandoned(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const pid = PARTIAL.exec(name)?.[1];
      if (pid && hasEnded(Number(pid))) rmSync(join(folder, name), { force: true });
    }
  } catch {
    // They are another user's, and in nobody's way.
  }
}

const COPY_BYTES = 2 ** 22;

/** Opens `to` without the right to create it, which Linux denies for another user's file in a sticky folder. */
function copyInto(from: string, to: string): void {
  const target = openSync(to, constants.O_WRONLY | constants.O_TRUNC);
  const source = openSync(from, "r");
  try {
    const buffer = new Uint8Array(COPY_BYTES);
    for (let size = readSync(source, buffer); size > 0; size = readSync(source, buffer))
      writeFileSync(target, buffer.subarray(0, size));
    fsyncSync(target);
  } finally {
    for (const descriptor of [source, target]) closeSync(descriptor);
  }
}

/** A file that appears whole or not at all: it is written under another name, and renamed by `commit`. */
export class OutputFile implements Destination {
  /** With links followed, so that a link stays one. */
  readonly target: string;
  readonly partial: string;
  private descriptor: number | undefined;

  /** Throws an `InputError` if the path cannot be written. */
  constructor(readonly path: string) {
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      if (existing && !existing.isFile())
        throw new Error(existing.isDirectory() ? REASONS.EISDIR : "it is not an ordinary file");
      if (existing) accessSync(path, constants.W_OK);
      this.target = existing ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path));
      this.partial = join(
        dirname(this.target),
        `.${basename(this.target).slice(0, 60)}.${serial++}.${MACHINE}.${process.pid}.partial`,
      );
      this.descriptor = openSync(this.partial, "w");
      if (existing) fchmodSync(this.descriptor, existing.mode);
    } catch (error) {
      throw new InputError({ code: "unwritable", file: path, message: `cannot write this file: ${reasonOf(error)}` });
    }
  }

  async write(data: Uint8Array | string): Promise<void> {
    this.attempt(() => writeFileSync(this.descriptor as number, data));
  }

  /** Everything that can fail for lack of room. */
  flush(): void {
    this.attempt(() => {
      fsyncSync(this.descriptor as number);
      this.close();
    });
  }

  /** With `keep`, what cannot be given its name is left under another, which the error states. */
  commit(keep = false): void {
    this.attempt(() => {
      this.close();
      try {
        renameSync(this.partial, this.target);
      } catch (error) {
        if (!keep) throw error;
        this.copyOver();
      }
    });
  }

  /** For a file that can be written but not replaced: a mount point, or another user's in a sticky folder. */
  private copyOver(): void {
    const kept = `${this.target}.${process.pid}.kept`;
    renameSync(this.partial, kept);
    try {
      copyInto(kept, this.target);
    } catch (error) {
      throw new Error(`${reasonOf(error)}; the results are in ${kept}`);
    }
    rmSync(kept);
  }

  /** Removes what was not committed. */
  discard(): void {
    this.close();
    rmSync(this.partial, { force: true });
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) closeSync(descriptor);
  }

  private attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw new Error(`cannot write ${this.path}: ${reasonOf(error)}`, { cause: error });
    }
  }
}
