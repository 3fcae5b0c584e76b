import { CATALOG } from "../../catalog/catalog.ts";
import { parseModel } from "../../model/parse.ts";
import { standardOutput } from "../outputs.ts";
import { unknownModel } from "../settings.ts";

export async function models(name: string | undefined): Promise<void> {
  if (name === undefined) {
    const width = Math.max(...[...CATALOG.keys()].map((each) => each.length));
    return standardOutput.write(
      [...CATALOG].map(([each, text]) => `${each.padEnd(width)}  ${parseModel(text).title}\n`).join(""),
    );
  }
  const text = CATALOG.get(name);
  if (text === undefined) throw unknownModel(name, "catalog model");
  return standardOutput.write(text);
}
