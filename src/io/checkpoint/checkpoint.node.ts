import { accessSync, constants, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { host } from "#host";
import { InputError } from "../../model/diagnostic.ts";
import { canonical } from "../../run/canonical.ts";
import { computeTiles, spanOf, type Tile, type TileOptions } from "../../run/tiles.ts";
import type { Work } from "../../run/work.ts";
import { OutputFile, reasonOf, removeAbandoned, unreadable } from "../files.node.ts";
import { differences, fingerprintOf, type Manifest, manifestPath, readManifest } from "./manifest.node.ts";
import { decodeTile, encodeTile } from "./tile-file.node.ts";

/** Shards count from 1, and take the tiles in turn, so that each gets its share of the costly corners. */
export const shardOf = (tile: number, shards: number): number => (tile % shards) + 1;

export const shardsOf = (tiles: readonly number[], shards: number): number[] =>
  [...new Set(tiles.map((tile) => shardOf(tile, shards)))].sort((a, b) => a - b);

async function store(path: string, data: Uint8Array | string, durable: boolean): Promise<void> {
  const file = new OutputFile(path);
  try {
    await file.write(data);
    if (durable) file.flush();
    file.commit();
  } finally {
    file.discard();
  }
}

/** A folder with the finished tiles of one study. Any number of processes may fill it at once. */
export class Checkpoint {
  readonly manifest: Manifest;
  readonly work: Work;
  /** How many torn tiles `missing` has met. */
  torn = 0;
  private readonly fingerprint: string;
  private readonly found?: Manifest;
  private readonly tileFolder: string;

  /** Reads only. A folder of another study is refused. */
  constructor(
    readonly folder: string,
    plan: Work & { readonly study: object },
    readStudy: (input: unknown) => object,
  ) {
    this.found = readManifest(folder, readStudy);
    const { tileSize = plan.tileSize, shards, study } = this.found ?? {};
    const others = study ? differences(study, plan.study) : [];
    if (others.length)
      this.refuse(
        folder,
        `this folder holds another study, which differs in: ${others.join(", ")}`,
        "give another folder, or remove this one to start afresh",
      );
    this.manifest = { format: "episweep-checkpoint", version: 1, tileSize, shards, study: canonical(plan.study) };
    this.work = { ...plan, tileSize, tiles: Math.ceil(plan.cells / tileSize) };
    this.fingerprint = fingerprintOf(this.manifest);
    this.tileFolder = join(folder, "tiles");
  }

  /** The tiles among those `wanted` that are absent or torn. A tile of another study is refused. */
  missing(wanted: (tile: number) => boolean = () => true): number[] {
    const names = existsSync(this.tileFolder) ? readdirSync(this.tileFolder) : [];
    const present = names.flatMap((name) => /^(0|[1-9]\d*)\.tile$/.exec(name)?.[1] ?? []).map(Number);
    const checked = present.filter((tile) => wanted(tile) || !this.found);
    const whole = new Set(checked.filter((tile) => this.read(tile)));
    this.torn += checked.length - whole.size;
    return Array.from({ length: this.work.tiles }, (_, tile) => tile).filter(
      (tile) => wanted(tile) && !whole.has(tile),
    );
  }

  /** Makes the folder this study's, before any computing. */
  async claim(shards = this.manifest.shards): Promise<void> {
    try {
      mkdirSync(this.tileFolder, { recursive: true });
      accessSync(this.tileFolder, constants.W_OK);
    } catch (error) {
      throw new InputError({
        code: "unwritable",
        file: this.folder,
        message: `cannot write to this folder: ${reasonOf(error)}`,
      });
    }
    for (const folder of [this.folder, this.tileFolder]) removeAbandoned(folder);
    const text = JSON.stringify({ ...this.manifest, shards });
    if (text !== JSON.stringify(this.found)) await store(manifestPath(this.folder), `${text}\n`, true);
  }

  /** Computes and stores these tiles. None waits for the disk: its checksum tells if a crash has torn it. */
  async *compute(tiles: readonly number[], options: TileOptions): AsyncGenerator<Tile> {
    for await (const tile of computeTiles(this.work, { ...options, only: tiles })) {
      await store(this.pathOf(tile.index), encodeTile(tile, this.fingerprint), false).catch((error: Error) => {
        throw new Error(`${error.message}\n  fix: the finished tiles are kept, and the same command resumes from them`);
      });
      yield tile;
    }
  }

  /** Every tile in order: computed if it is `missing`, and else read. */
  async *tiles(missing: readonly number[], options: TileOptions = {}): AsyncGenerator<Tile> {
    let next = 0;
    const stored = async function* (checkpoint: Checkpoint, end: number): AsyncGenerator<Tile> {
      for (; next < end; next++) {
        const tile = checkpoint.read(next);
        if (!tile) throw new Error(`${checkpoint.pathOf(next)} was changed during the run; the same command mends it`);
        yield tile;
        await host.pause();
      }
    };
    for await (const tile of this.compute(missing, options)) {
      yield* stored(this, tile.index);
      yield tile;
      next++;
    }
    yield* stored(this, this.work.tiles);
  }

  private pathOf(tile: number): string {
    return join(this.tileFolder, `${tile}.tile`);
  }

  private read(index: number): Tile | undefined {
    const path = this.pathOf(index);
    let bytes: Buffer;
    try {
      bytes = readFileSync(path);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw unreadable(path, error);
    }
    const tile = decodeTile(bytes);
    if (tile && tile.study !== this.fingerprint)
      this.refuse(path, "this tile belongs to another study", "give each study a folder of its own");
    return tile?.index === index
      ? { ...spanOf(this.work, index), columns: tile.columns, findings: tile.findings }
      : undefined;
  }

  private refuse(file: string, message: string, fix: string): never {
    throw new InputError({ code: "foreign-checkpoint", file, message, fix });
  }
}
