import { join, parse } from "node:path";
import { DOCUMENT_FORMATS } from "../../io/document/formats.ts";
import { writeDocument } from "../../io/document/write.ts";
import { REPORT } from "../../studies/options/report.ts";
import { composeReport } from "../../studies/report.ts";
import type { Flags } from "../flags.ts";
import { formatOf, writeFiles } from "../outputs.ts";
import { contextOf, openModel, readFlags } from "../settings.ts";
import { tell, warn } from "../terminal.ts";

export async function report(name: string, flags: Flags & { readonly output: readonly string[] }): Promise<void> {
  const outputs = flags.output.map((path) => ({ path, format: formatOf(path, DOCUMENT_FORMATS) }));
  const inputs = [name];
  const [set, context] = await contextOf(await openModel(name, inputs), flags);
  const content = await composeReport(context.model, { set, ...(await readFlags(REPORT, flags, context)) });
  warn(content.warnings);
  const files: { path: string; bytes: Uint8Array }[] = [];
  for (const { path, format } of outputs) {
    const { dir, name: stem } = parse(path);
    const { bytes, figures } = await writeDocument(content, format, stem);
    files.push({ path, bytes }, ...figures.map((figure) => ({ path: join(dir, figure.name), bytes: figure.bytes })));
  }
  await writeFiles(files, inputs);
  tell(`wrote ${files.map(({ path }) => path).join(", ")}`);
}
