import fc from "fast-check";
import { describe, expect, it } from "vitest";
import type { Draft } from "../../src/exchange/draft.ts";
import { readLatex } from "../../src/exchange/latex/read.ts";
import { checkSize, namesFor, writeModel } from "../../src/exchange/write.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { parseModel } from "../../src/model/parse.ts";
import { refusal } from "../model/helpers.ts";

const tex = String.raw;
const read = (text: string): Draft => readLatex({ text, file: "paper.tex" });

/** The lines of the model file, which must load once every parameter has a value. */
function linesOf(text: string): string[] {
  const draft = read(text);
  checkSize(draft, "paper.tex");
  const file = writeModel(draft, { names: namesFor(draft), set: new Map() });
  parseModel(file.replaceAll("= ?", "= 0.5"));
  return file.split("\n").flatMap((line) => line.replace(/ +/g, " ") || []);
}
const given = (text: string): string =>
  linesOf(text)
    .filter((line) => !line.includes("= ?"))
    .join("; ");
const warningsOf = (text: string): string => (read(text).warnings ?? []).map(({ message }) => message).join("; ");

const PAPER = tex`\documentclass{article}
\newcommand{\ddt}[1]{\frac{\mathrm{d}#1}{\mathrm{d}t}}
\def\Rn{\mathcal{R}_0}
\title{A \emph{small} model}
\begin{document}
\section{Model} It costs \$5, or 3\%.
\begin{subequations}\begin{align}
\ddt{S} &= \Pi - \lambda S - \mu S, \label{a} \\[2pt] % susceptible
\ddt{I} &= \lambda S \nonumber \\
  &\quad - (\gamma + \mu) I, && \text{(infectious)} \\
\ddt{R} &= \gamma I - \mu R. \tag{3}
\end{align}\end{subequations}
where $N(t) = S(t)+I(t)+R(t)$, $\mu$ is the death rate and
\[ \lambda = \beta \frac{I}{N}. \]
We take $S(0) = 10{,}000$, $I(0) = R(0) = 1$ and $1/\gamma = 7$ days.
\begin{tabular}{lll}
$\beta$ & Contact rate & 0.3 \\
$\mu$ & Deaths & $4 \times 10^{-5}$ \\
\end{tabular}
\section{Analysis}
\[ \Rn = \int_0^\infty b(a)\,da \] Let $\beta = \beta^*$ and $N = \Pi/\mu$. If $\Pi = 0$, then
\[ \frac{dN}{dt} = \Pi - \mu N, \qquad \dot V = \sum_i x_i \le 0 \]
\end{document}`;

describe("LaTeX", () => {
  it("reads a whole paper", () => {
    expect(linesOf(PAPER)).toEqual([
      "title: A small model",
      "time: day",
      "lambda = beta*I/N",
      "N = S + I + R",
      "S' = Pi - lambda*S - mu*S # susceptible",
      "I' = lambda*S - (gamma + mu)*I # infectious",
      "R' = gamma*I - mu*R",
      "Pi = ?",
      "mu = 4*10^-5 # death rate",
      "gamma = 1/7",
      "beta = 0.3 # Contact rate",
      "S(0) = 10000",
      "I(0) = 1",
      "R(0) = 1",
    ]);
  });

  it.each([
    tex`\begin{align*}\frac{dS}{dt} &= -\beta SI, \\ \dfrac{\mathrm{d}I}{\mathrm{d}t} &= \beta S I - \left(\gamma_{1}+\mu\right)I.\end{align*}`,
    tex`\begin{eqnarray}\dot S &=& -\beta S I \\ \dot{I} &=& \beta\,S\,I - \\ && (\gamma_1+\mu) I\end{eqnarray}`,
    tex`$$\left\{\begin{array}{rcl} S'(t) &=& -\beta S(t)I(t),\\ I^{\prime}(t) &=& \beta S(t) I(t)-[\gamma_1+\mu]I(t)\end{array}\right.$$`,
    tex`\[\begin{cases}\frac{d}{dt}S = -\beta\cdot S\cdot I, & t > 0\\ \frac{{\rm d}I(t)}{{\rm d}t} = \beta SI-\bigl(\gamma_1+\mu\bigr)I\end{cases}\]`,
    tex`\begin{equation}\left.\begin{aligned}dS/dt &= -\beta SI & dI/dt &= \beta SI-(\gamma_1+\mu)I\end{aligned}\right\}\end{equation}`,
    tex`\begin{align}{dS \over dt} ={}& -\beta SI \\ \dot I = {} & \beta S \times \\ & \times I - (\gamma_1+\mu)I\end{align}`,
    tex`Let $S' = -\beta SI$ and \(I' = \underbrace{\beta SI}_{\text{new cases}} - (\gamma_1+\mu)I\).`,
    tex`\frac{\text{d}S}{\text{d}t} = -β S I
\frac{dI}{dt} = \beta S I
  - (\gamma_1 + \mu) I`,
    tex`\[\dot S = -\beta SI \quad\text{and}\quad \dot I = \beta SI - \left(\gamma_1 \right. \\ \left. + \mu\right)I \qquad (2)\]`,
  ])("reads the layout %s", (text) => {
    expect(given(text)).toBe("S' = -beta*S*I; I' = beta*S*I - (gamma_1 + mu)*I");
  });

  it.each([
    [tex`\dot{S}_h = -\frac{\beta_{hv} S_{h} I_v}{N_\text{tot}}`, "S_h' = -beta_hv*S_h*I_v/N_tot"],
    [tex`\dot S^h = \beta^h S^h - (S^h)^2 + K^* + a^2`, "S_h' = beta_h*S_h - S_h^2 + K_star + a^2"],
    [tex`\dot x = e^{-mx}\exp\{x\} + \sqrt{x} + \frac12 x^2(t)`, "x' = exp(-m*x)*exp(x) + sqrt(x) + 1/2*x^2"],
    [tex`\dot x = -a(x), \quad a = 0.1\,\mathrm{d}^{-1}`, "time: day; x' = -a*x; a = 0.1"],
    [tex`\dot x = \pi - \varepsilon\varphi x`, "x' = pi - epsilon*phi*x"],
    [tex`\dot x = \epsilon - \varepsilon\hat\beta x`, "x' = epsilon - varepsilon*beta_hat*x"],
    [tex`\dot x = b(t)x, \quad b(t) = b_0(1+\cos(2\pi t/365))`, "b = b_0*(1 + cos(2*pi*t/365)); x' = b*x"],
    [tex`\dot x = f(2x), \quad f(u) = \frac{u}{1+u}`, "x' = 2*x/(1 + 2*x)"],
    [
      tex`\dot x = bx, \quad b = \begin{cases}1, & \text{if } t<5 \\ 2 & \text{otherwise}\end{cases}`,
      "b = if(t < 5, 1, 2); x' = b*x",
    ],
    [
      tex`\dot x = -ax \text{ where } a = 0.5\ \text{day}^{-1},\; x(0) = x_0 > 0`,
      "time: day; x' = -a*x; a = 0.5; x(0) = x_0",
    ],
    [tex`\frac{dSV}{d\tau} = -\mu SV \tau + \max\{0, 1 - SV\}`, "SV' = -mu*SV*t + max(0, 1 - SV)"],
  ])("reads %s", (text, model) => {
    expect(given(`$$${text}$$`)).toBe(model);
  });

  it.each([
    [tex`\dot I = a/bI`, "divisor"],
    [tex`\dot I = I(t-\tau)`, "delays"],
    [tex`\dot I = \sum_j I_j`, "sum"],
    [tex`\dot I = \lambda \\ \lambda = \int_0^t I`, "integral"],
    [tex`\dot I = f(I)`, "function"],
    [tex`\dot I = \foo I`, "\\foo"],
    [tex`\dot I = beta I`, "one name"],
    [tex`\dot I = a \\ b I`, "joins"],
    [tex`\dot I = a \text{ of all}`, "of all"],
    [tex`\dot I = -\frac{dS}{dt}`, "right side"],
    [tex`\dot S = 2`, "second"],
    [tex`\frac{\partial I}{\partial t} = I`, "left side"],
    [tex`{}^C D_t^\alpha I(t) = I`, "left side"],
    [tex`\frac{d^2I}{dt^2} = I`, "left side"],
    [tex`\epsilon I' = I`, "left side"],
    [tex`\dot I_i = I_i, \quad i = 1, \dots, n`, "for each i"],
    [`\\dot I = ${"(".repeat(200)}I${")".repeat(200)}`, "limit"],
    [`\\dot I = ${"I+".repeat(5000)}I`, "limit"],
    [tex`\def\a{\a\a}\a`, "limit"],
    [tex`\dot I = f(2I) \\ f(x) = f(2x)`, "limit"],
  ])("refuses row %# with its line", (row, words) => {
    expect(refusal(() => read(`\\begin{align}\\dot S = 1 \\\\\n${row}\n\\end{align}`))).toMatchObject([
      { span: { line: 2 }, message: expect.stringContaining(words) },
    ]);
  });

  it.each([
    [tex`$\dot I = \beta(t) I$`, "taken as a constant"],
    [tex`$\dot I = I^p$`, "taken as a power"],
    [tex`$\dot I = aI$ with $a = 1$ or $a = 2$`, "left without a value"],
    [tex`$\dot I = aI + b$ with $a = 1$ per day and $b = 2$ per year`, "none is converted"],
    [PAPER, "left out"],
  ])("warns of assumption %#", (text, words) => {
    expect(warningsOf(text)).toContain(words);
  });

  it("gives a model or an InputError for any change to a paper", () => {
    const bits = tex`{ } ( ) $ & \\ = ^ _ ' , / - | 2 e t \frac \dot \text \sin \left \begin{cases} \end{cases} \def # % [`;
    const edit = fc.tuple(fc.nat(PAPER.length), fc.nat(6), fc.oneof(fc.constantFrom(...bits.split(" ")), fc.string()));
    const soup = fc
      .array(fc.constantFrom(...bits.split(" "), "S", "a"))
      .map((all) => `\\[\\dot S = ${all.join(" ")}\\]`);
    const changed = fc
      .array(edit, { maxLength: 4 })
      .map((edits) => edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), PAPER));
    const isHandled = (text: string): boolean => {
      try {
        return linesOf(text).length > 0;
      } catch (error) {
        if (error instanceof InputError) return true;
        throw error;
      }
    };
    fc.assert(fc.property(fc.oneof(changed, soup), isHandled), { seed: 1, numRuns: 600 });
  });
});
