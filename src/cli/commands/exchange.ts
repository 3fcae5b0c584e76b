import { extname } from "node:path";
import { readInput } from "../../io/files.node.ts";
import { badValue, readNumber, within } from "../../io/option-values.ts";
import type { Flags } from "../flags.ts";
import { writeText } from "../outputs.ts";
import { contextOf, openModel } from "../settings.ts";
import { tell, warn } from "../terminal.ts";

interface ExchangeFlags extends Flags {
  readonly output?: string;
  readonly infected?: readonly string[];
  readonly set?: readonly string[];
}

function settingIn(text: string): [string, number] {
  const [name, value] = text.split(/=(.*)/s);
  return within(`--set ${text}`, () =>
    value ? [name.trim(), readNumber(value)] : badValue("a value is missing", `write --set ${name}=0.5`),
  );
}

function checkExtension(output: string | undefined, ...allowed: string[]): void {
  if (output !== undefined && !allowed.includes(extname(output).toLowerCase()))
    within(`-o ${output}`, () =>
      badValue("this is the name of another kind of file", `give a name that ends in ${allowed[0]}`),
    );
}

export async function importFile(file: string, { output, infected, set = [] }: ExchangeFlags): Promise<void> {
  checkExtension(output, ".epi", ".txt");
  const { importModel } = await import("../../exchange/import.ts");
  const { text, names, warnings } = await importModel(readInput(file), {
    file,
    infected: infected?.flatMap((list) => list.split(/[, ]+/).filter(Boolean)),
    set: Object.fromEntries(set.map(settingIn)),
  });
  await writeText(text, output, [file]);
  warn(warnings);
  const renamed = Object.entries(names).map(([from, to]) => `${from} is now ${to}`);
  if (renamed.length) tell(renamed.join(", "));
  if (output) tell(`wrote ${output}`);
}

export async function exportFile(name: string, flags: ExchangeFlags): Promise<void> {
  checkExtension(flags.output, ".xml", ".sbml");
  const inputs = [name];
  const [set, { model }] = await contextOf(await openModel(name, inputs), flags);
  const { text, warnings } = (await import("../../exchange/sbml/export.ts")).exportSbml(
    model,
    new Map(Object.entries(set)),
  );
  await writeText(text, flags.output, inputs);
  warn(warnings);
  if (flags.output) tell(`wrote ${flags.output}`);
}
