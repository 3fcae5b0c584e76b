// Writes out the commands that a paper defines for itself.

import { IMPORT_LIMITS } from "../draft.ts";
import { is, stop, stopAtLimit, type Token } from "./tokens.ts";

interface Macro {
  readonly count: number;
  /** For a first argument that may be left out. */
  readonly preset?: readonly Token[];
  readonly body: readonly Token[];
}

const DEFINES = /^\\(?:(?:re)?newcommand|providecommand|DeclareRobustCommand|def|DeclareMathOperator)$/;

export function expanded(tokens: readonly Token[]): Token[] {
  const macros = new Map<string, Macro>();
  const pending = tokens.toReversed();
  const result: Token[] = [];
  let work = 0;

  const argument = (open = "{", close = "}"): Token[] => {
    const first = pending.pop();
    if (!first || !is(first, open)) return first ? [first] : [];
    const inside: Token[] = [];
    for (let depth = 1; ; work++) {
      const token = pending.pop() ?? stop(first, `this ${open} is never closed`, `add the missing ${close}`);
      depth += Number(token.text === open) - Number(token.text === close);
      if (depth === 0) return inside;
      inside.push(token);
    }
  };
  const optional = (): Token[] | undefined => (is(pending.at(-1), "[") ? argument("[", "]") : undefined);

  const define = (command: Token): void => {
    if (is(pending.at(-1), "*")) pending.pop();
    const [name] = argument();
    let count = Number(optional()?.[0]?.text) || 0;
    for (; is(pending.at(-1), "#"); count++) pending.splice(-2);
    const preset = optional();
    const body = argument();
    const operator = ["\\operatorname", "{", "}"].map((text) => ({ ...command, text }));
    const whole = command.text === "\\DeclareMathOperator" ? [operator[0], operator[1], ...body, operator[2]] : body;
    if (name?.text.startsWith("\\")) macros.set(name.text, { count, preset, body: whole });
  };

  for (let token = pending.pop(); token; token = pending.pop()) {
    const macro = macros.get(token.text);
    if (DEFINES.test(token.text)) define(token);
    else if (!macro) result.push(token);
    else {
      const { count, preset, body } = macro;
      const args: (readonly Token[])[] = preset ? [optional() ?? preset] : [];
      while (args.length < count && pending.length) args.push(argument());
      for (let i = body.length - 1; i >= 0; i--) {
        const given = is(body[i - 1], "#") ? args[Number(body[i].text) - 1] : undefined;
        if (given) for (const each of given.toReversed()) pending.push(each);
        else pending.push({ ...token, text: body[i].text, spaced: i === 0 || body[i].spaced });
        if (given) i--;
        work += 1 + (given?.length ?? 0);
        if (work > IMPORT_LIMITS.operations)
          stopAtLimit(token, `what ${token.text} stands for`, IMPORT_LIMITS.operations, "symbols");
      }
    }
  }
  return result;
}
