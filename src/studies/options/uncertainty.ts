import { badValue, readNumber, within } from "../../io/option-values.ts";
import type { Input, Joint, Uncertainty } from "../../run/distribution.ts";
import type { Options } from "./option.ts";
import { INPUTS, inputSchema, jointSchema, NUMBER } from "./values.ts";

const isFile = (text: string): boolean => /\.json$/i.test(text.trim());

export const UNCERTAINTY: Options<Uncertainty> = {
  uncertain: {
    flag: "--uncertain <input>",
    help: "name=lo:hi[:log], name=normal:mean:sd, name=lognormal:meanlog:sdlog, name=triangular:lo:mode:hi, or the .json of a fit; repeatable",
    value: {
      repeatable: true,
      schema: (v) =>
        v.array(
          v.lazy((input) =>
            (typeof input === "object" && input && "marginals" in input ? jointSchema : inputSchema)(v),
          ),
        ),
      async read(texts, flag, context) {
        const fits = texts.filter(isFile).map(async (path) => (await import("./fitted.ts")).readJoint(path, context));
        return [
          ...(await Promise.all(fits)),
          ...(await INPUTS.read(
            texts.filter((text) => !isFile(text)),
            flag,
            context,
          )),
        ];
      },
      write: (all: readonly (Input | Joint)[]) => (all.every((each) => "name" in each) ? INPUTS.write(all) : undefined),
    },
  },
  samples: { flag: "--samples <n>", help: "samples of what is uncertain (default: 1000)", value: NUMBER },
  seed: { flag: "--seed <n>", help: "fixes the samples (default: 1)", value: NUMBER },
  above: {
    flag: "--above <level>",
    help: "give the share of samples above it; X=level for X alone, which is repeatable (default: 1 for R0)",
    value: {
      repeatable: true,
      schema: (v) =>
        v.custom(
          (input) =>
            Object.values(typeof input === "object" && input ? input : [input]).every(
              (level) => typeof level === "number",
            ),
          "expected a number, or names with numbers",
        ),
      read(texts, flag) {
        const pairs = texts.map((text) =>
          within(`${flag} ${text}`, (): [string, number] => {
            const at = text.lastIndexOf("=");
            if (at < 0 && texts.length > 1)
              badValue("with several levels, each needs its name", `write ${flag} peak=${text}`);
            return [text.slice(0, Math.max(0, at)).trim(), readNumber(text.slice(at + 1))];
          }),
        );
        return pairs[0][0] ? Object.fromEntries(pairs) : pairs[0][1];
      },
      write: (above) =>
        typeof above === "number" ? [String(above)] : Object.entries(above).map((pair) => pair.join("=")),
    },
  },
};
