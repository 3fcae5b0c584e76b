import { expect, test } from "vitest";
import { latexName, latexNumber, latexSyntax, latexText } from "../../src/model/latex.ts";
import { parseModel } from "../../src/model/parse.ts";

const tex = String.raw;

test.each([
  ["-beta*S*(1 - S)/N", tex`\frac{-\beta S \left(1 - S\right)}{N}`],
  ["S - (N - 1)", tex`S - \left(N - 1\right)`],
  ["S - new(N + 1)", tex`S - \left(N + 1\right)`],
  ["S*-N + -1", tex`S \left(-N\right) + \left(-1\right)`],
  ["2*3*(1/2)", tex`2 \cdot 3 \cdot \frac{1}{2}`],
  ["(S/N)^(beta + 1)", tex`\left(\frac{S}{N}\right)^{\beta + 1}`],
  ["2e-7^2", tex`\left(2 \times 10^{-7}\right)^{2}`],
  ["rate*S", tex`\mathrm{rate} \, S`],
  ["sqrt(abs(log(S(0))))", tex`\sqrt{\left|\ln\left(S(0)\right)\right|}`],
  ["if(t >= 1, S, 0)", tex`\begin{cases} S & \text{if } t \ge 1 \\ 0 & \text{otherwise} \end{cases}`],
])("%s", (typed, latex) => {
  expect(latexSyntax(parseModel(`S' = ${typed}\nbeta = 1\nN = 1\nrate = 1`).states[0].rate)).toBe(latex);
});

test.each([
  ["gamma1", tex`\gamma_{1}`],
  ["zeta_se", tex`\zeta_{\mathrm{se}}`],
  ["wE", "w_{E}"],
  ["Beta", tex`\mathrm{B}`],
  ["__proto__", tex`\text{\_\_proto\_\_}`],
])("the name %s", (name, latex) => expect(latexName(name)).toBe(latex));

test("numbers", () => {
  expect([0.25, 3.57e-5, -1e-7, 3947567].map((value) => latexNumber(value))).toEqual([
    "0.25",
    tex`3.57 \times 10^{-5}`,
    "-10^{-7}",
    "3947567",
  ]);
  expect(latexNumber(3947567, 3)).toBe(tex`3.95 \times 10^{6}`);
});

test("a user's text holds no commands", () => {
  expect(latexText("50% of $β & \\input{x}")).toBe(tex`50\% of \$$\beta$ \& \textbackslash{}input\{x\}`);
});
