// Which data files a model's text reads.

import { parseModel } from "../../src/model/parse.ts";
import { attempt } from "../problems.ts";

/** A browser tells a file's name but not its folder, and Windows and macOS ignore the case. */
export const fileKey = (path: string): string =>
  path
    .replace(/.*[/\\]/, "")
    .normalize()
    .toLowerCase();

/** The paths as the text has them. */
export function pathsRead(text: string): string[] {
  const paths = new Set<string>();
  const readArray = ([path]: readonly string[], members: readonly (readonly unknown[])[]): number[] => {
    paths.add(path);
    return new Array(members.reduce((count, { length }) => count * length, 1)).fill(1);
  };
  attempt(() => parseModel(text, "model", { readArray }));
  return [...paths];
}
