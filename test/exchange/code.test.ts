import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readMatlab } from "../../src/exchange/code/matlab.ts";
import { readPython } from "../../src/exchange/code/python.ts";
import { readR } from "../../src/exchange/code/r.ts";
import { checkSize, namesFor, writeModel } from "../../src/exchange/write.ts";
import { InputError } from "../../src/model/diagnostic.ts";
import { parseModel } from "../../src/model/parse.ts";

const READERS = { r: readR, python: readPython, matlab: readMatlab };

function imported(language, text) {
  const draft = READERS[language]({ text, file: "script" });
  checkSize(draft, "script");
  return writeModel(draft, { names: namesFor(draft), set: new Map() });
}

/** The lines in any order, and without their spaces. */
const linesOf = (text) =>
  text
    .split(/[\n;]/)
    .map((line) => line.replace(/\s/g, ""))
    .filter(Boolean)
    .sort();

const SIS = "S' = -b*S*I + g*I; I' = b*S*I - g*I";
const START = "S(0) = 99; I(0) = 1";
const VALUES = "b = 0.3; g = 0.1";

const READ = [
  [
    "matlab",
    "a matrix",
    "a = 2; A = [-a 1; a -3];\node45(@(t,y) A*y + A(2,:)*y, [0 1], [1 0]);",
    "y1' = -a*y1 + 1*y2 + (a*y1 + -3*y2); y2' = a*y1 + -3*y2 + (a*y1 + -3*y2); a = 2; y1(0) = 1; y2(0) = 0",
  ],
  [
    "r",
    "named values, with comments and a plot",
    `rm(list = ls())
pars <- c(b = 0.3,  # contact
          g = 0.1)
f = function(t, x, p) with(as.list(c(x, p)), {
  dS <- -b*S*I +
    g*I
  dI <- b*S*I - g*I # ill
  return(list(c(dS, dI), total = S + I))
})
out <- as.data.frame(deSolve::lsoda(c(S = 99, I = 1), 0:50, f, pars))
for (k in 1:2) lines(out[, k], col = k)
out %>% ggplot(aes(x = time)) + facet_wrap(~ name)`,
    `${SIS} # ill; b = 0.3 # contact; g = 0.1; ${START}`,
  ],
  [
    "r",
    "elements by place and by name",
    `f <- function(t, y, p) {
  S <- y[1]; I <- y[[2]]
  b <- p$b; g <- p[["g"]]
  d <- numeric(length(y))
  d[1] <- -b*S*I + g*I
  d[2] <- b*S*I - g*I
  list(d)
}
p <- list(b = 1, g = 0.1); p$b <- 0.3
ode(func = f, y = c(99, 1), parms = p, times = seq(from = 0, to = 9), method = "rk4")`,
    `${SIS}; ${VALUES}; ${START}`,
  ],
  [
    "r",
    "a function alone",
    `f <- function(t, y, p) with(as.list(c(y, p)), {
  dI <- b*S*I - g*I; dS <- -b*S*I + g*I
  list(c(dS, dI)) })`,
    `${SIS}; b = ?; g = ?`,
  ],
  [
    "r",
    "precedence, branches and a late start",
    `f <- function(t, y, p) {
  if (t %% 7 < 5) k <- 2*p else k <- p/2
  list(-y^2^-k * ifelse(!t > 3 & t > 1, 1, 2)) }
ode(c(x = 1), 1:10, f, 4)`,
    "k = if(mod(t + 1, 7) < 5, 2*p, p/2); x' = -x^2^-k*if(not t + 1 > 3 and t + 1 > 1, 1, 2); p = 4; x(0) = 1",
  ],
  [
    "r",
    "the sum of the start",
    `y0 <- c(S = 99, I = 1); N <- sum(y0)
ode(y0, 0:9, function(t, y, p) list(c(-y["S"]/N, y["S"]/N)), NULL)`,
    `N = S(0) + I(0); S' = -S/N; I' = S/N; ${START}`,
  ],
  [
    "r",
    "odin in a script",
    `gen <- odin::odin({
  deriv(S) <- -b*S*I + g*I
  deriv(I) <- b*S*I - g*I
  initial(S) <- 99
  initial(I) <- 1
  output(x) <- delay(I, 2)
  b <- user(min = 0)
  g <- user(0.1)
})
mod <- gen$new(b = 0.3)
plot(mod$run(0:9))`,
    `${SIS}; ${VALUES}; ${START}`,
  ],
  ["r", "odin2", "deriv(x) <- r*time\ninitial(x) <- 1\nr <- parameter()", "x' = r*t; r = ?; x(0) = 1"],
  [
    "python",
    "a main function, a dictionary and a lambda",
    `"""A model."""
import numpy as np, matplotlib.pyplot as plt
from scipy import integrate
def rhs(t: float, y, p):
    """Rates."""
    S, I = y[:2]
    d = np.zeros_like(y)
    d[0] = -p["b"]*S*I + p["g"]*I
    d[1] = p["b"]*S*I
    d[1] -= p["g"]*I
    return d
def main():
    p = {"b": 0.3,  # contact
         "g": 0.1}
    t = np.linspace(0, 9)
    sol = integrate.solve_ivp(lambda t, y: rhs(t, y, p), (t[0], t[-1]), np.array([99, 1]), t_eval=t, rtol=1e-8)
    for k, name in enumerate(["S", "I"]):
        plt.plot(sol.t, sol.y[k, :], label=f"{name}")
if __name__ == "__main__":
    main()`,
    `${SIS}; b = 0.3 # contact; g = 0.1; ${START}`,
  ],
  [
    "python",
    "early returns, chains and not",
    `from scipy.integrate import odeint
from math import *
def k(t):
    if 1 < t <= 2:
        return a
    elif not t > 5 or t > 9:
        return 2*a
    return exp(-t)
a = 3
odeint(lambda t, x: -k(t)*x**2, 1, range(9), tfirst=True)`,
    "x' = -if(1 < t and t <= 2, a, if(not t > 5 or t > 9, 2*a, exp(-t)))*x^2; a = 3; x(0) = 1",
  ],
  [
    "python",
    "a change through another name",
    `p = [1, 0.1]
q = p
q[0] = 0.3
def f(y, t, b, g):
    S = y[0]; I = y[-1]
    return [-b*S*I + g*I, b*S*I - g*I]
odeint(f, [99, 1], [0, 1], args=tuple(p))`,
    `${SIS}; ${VALUES}; ${START}`,
  ],
  [
    "python",
    "points, a shared flow and comments above",
    `# Rate of loss
k = 1./4

m = k
p = [2., 1.e-3]
def f(y, t):
    decay = m*y[0]**p[0]/p[1]
    return [-decay, decay]
A0 = int(1e3)
odeint(f, [A0, 0.], [0, 1])`,
    "decay = m*A^p0/p1; m = k; A' = -decay; y1' = decay; k = 1/4 # Rate of loss; p0 = 2; p1 = 0.001; A0 = 1000; A(0) = A0; y1(0) = 0",
  ],
  [
    "python",
    "a function alone",
    "def f(y, t, p):\n    b, g = p\n    S, I = y\n    return -b*S*I + g*I, b*S*I - g*I",
    `${SIS}; b = ?; g = ?`,
  ],
  [
    "matlab",
    "a handle, a struct and spaces in brackets",
    `clear all; close all
%{
p.b = 7;
%}
p.b = 0.3; % contact
p.g = .1;
f = @(t,y) [-p.b*y(1)*y(2) + ...
   p.g*y(2)
   p.b*y(1)*y(2) - p.g*y(end)];
p.b = 9;
[t,y] = ode15s(f, 0:0.1:9, [99 -1]', odeset('RelTol', 1e-6));
hold on
for k = 1:2, plot(t, y(:,k)', 'r'); end
legend({'it''s', "I"})`,
    "y1' = -b*y1*y2 + g*y2; y2' = b*y1*y2 - g*y2; b = 0.3 # contact; g = 0.1; y1(0) = 99; y2(0) = -1",
  ],
  [
    "matlab",
    "globals, and functions without end",
    `function main
global b
b = 0.3;
[t,y] = ode45(@(t,y) f(t,y,[0.1 5]), [0 9], [99; 1]);
function d = f(~,y,p)
global b
g = p(1); S = y(1); I = y(2);
d(1,1) = -b*S*I + g*I;
d(2,1) = b*S*I - g*I;`,
    `${SIS}; ${VALUES}; ${START}`,
  ],
  [
    "matlab",
    "a nested function",
    `function main()
  a = 2;
  ode45(@f, [0 1], 1);
  function d = f(t, x)
    if t > 1, d = -x^a^3; else, d = 2^-a*x; end
  end
end`,
    "x' = if(t > 1, -(x^a)^3, 2^-a*x); a = 2; x(0) = 1",
  ],
  [
    "matlab",
    "a function alone",
    `function d = f(t, y, p)
S = y(1); I = y(2);
d = zeros(size(y));
d(1) = -p.b*S*I + p.g*I; d(2) = p.b*S*I - p.g*I;
end`,
    `${SIS}; b = ?; g = ?`,
  ],
];

const R = "ode(c(x = 1), 0:9, function(t, y, p) list(-k*y), NULL";
const PYTHON = "odeint(lambda y, t: -p[0]*y, [1], [0, 1])";
const MATLAB = "ode45(@(t,y) -k*y, [0 1], 1";

const REFUSED = [
  ["python", `p = [1]\ndef f():\n    if ask():\n        return\n    p[0] = 2\nf()\n${PYTHON}`, 6],
  ["r", `k <- 1\nfor (i in 1:3) k <- k*2\n${R})`, 2],
  ["r", `k <- read.csv("k.csv")$k\n${R})`, 1],
  ["r", `k <- 1\nsource("values.R")\n${R})`, 2],
  ["r", `k <- 1\n${R}, events = list(func = e))`, 2],
  ["r", `k <- 1\nsapply(1:3, function(i) k <<- i)\n${R})`, 2],
  ["r", "k <- 1\nf <- function(t, y, p) { k <<- k + 1; list(k) }\node(1, 0:1, f, NULL)", 2],
  ["r", "initial(x) <- 1\nupdate(x) <- x/2", 2],
  ["r", "initial(x) <- 1\nderiv(x) <- -z\nz <- delay(x, 1)", 3],
  ["r", "dim(x) <- 2\nderiv(x[]) <- -x[i]", 2],
  ["r", "x <- 1\ny <- (2", 2],
  ["python", "def f(t, y):\n    d = [0]*2\n    for i in range(2):\n        d[i] = -y[i]\n    return d", 3],
  ["python", `p = [1]\np.insert(0, 2)\n${PYTHON}`, 2],
  ["python", `p = [1]\nTuner().tune(p)\n${PYTHON}`, 2],
  ["python", `p = [1]\ntune(p)\n${PYTHON}`, 2],
  ["python", `p = [1]\ntry:\n    p[0] = 2\nexcept E:\n    pass\n${PYTHON}`, 2],
  ["python", `from values import p\n${PYTHON}`, 2],
  ["python", `p = [1]\nfrom values import *\n${PYTHON}`, 2],
  ["python", `import numpy as np\np = np.array([1., 2.])\nq = p[:1]\nq[0] = 5\n${PYTHON}`, 4],
  ["python", "x = 1\nsolve_ivp(lambda t, y: -y, [0, 1], [1], events=hit)", 2],
  ["python", "x = 1\ndef f(y, t):\n    return f(y, t)\nodeint(f, 1, [0, 1])", 3],
  ["matlab", `k = 1;\nvalues\n${MATLAB});`, 2],
  ["matlab", `k = 1;\nload values.mat\n${MATLAB});`, 2],
  ["matlab", `k = rand;\n${MATLAB});`, 1],
  ["matlab", `k = 1;\n${MATLAB}, odeset('Events', @e));`, 2],
  ["matlab", `k = 1;\nswitch c\ncase 1\nk = 2;\nend\n${MATLAB});`, 2],
  ["matlab", "k = [1 2];\node45(@(t,y) sum(k.*y)*y, [0 1], [1 1]);", 2],
];

function refusalOf(language, text) {
  try {
    imported(language, text);
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics[0];
    throw error;
  }
  return undefined;
}

test.each(READ)("%s: %s", (language, _, script, model) => {
  const text = imported(language, script);
  expect(linesOf(text)).toEqual(linesOf(model));
  expect(imported(language, script.replaceAll("\n", "\r\n"))).toBe(text);
  parseModel(text.replaceAll("?", "1"));
});

test.each(REFUSED)("%s refuses %j", (language, script, line) => {
  expect(refusalOf(language, script)?.span.line).toBe(line);
});

test("a second call of a solver is reported", () => {
  const { warnings } = readR({ text: `k <- 1\n${R})\nk <- 2\n${R})`, file: "script" });
  expect(warnings).toMatchObject([{ code: "solved-again", span: { line: 4 } }]);
});

test("calls that double a formula meet a limit", () => {
  const text = `f <- function(x) x*x\node(1, 0:1, function(t, y, p) list(${"f(".repeat(40)}y${")".repeat(40)}), NULL)`;
  expect(refusalOf("r", text).code).toBe("limit");
});

describe.each(Object.keys(READERS))("%s", (language) => {
  test("what is deep or long is refused", () => {
    for (const deep of [
      `${"(".repeat(5000)}1${")".repeat(5000)}`,
      `${"-".repeat(5000)}1`,
      `1${"+1".repeat(20000)}`,
      `f${"(1)".repeat(20000)}`,
    ])
      expect(refusalOf(language, `x = ${deep}`).code).toMatch(/limit|syntax/);
    expect(refusalOf(language, `x${"(1)".repeat(20000)} = 1`)).toBeDefined();
  });

  test("a damaged script gives a model or a refusal", () => {
    const scripts = [...READ.map(([own, , script]) => [own, script]), ...REFUSED].flatMap(([own, script]) =>
      own === language ? [script.match(/\w+|\s+|./g)] : [],
    );
    const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(fc.constantFrom(...new Set(scripts.flat())), { maxLength: 2 }));
    fc.assert(
      fc.property(fc.constantFrom(...scripts), fc.array(edit, { minLength: 1, maxLength: 2 }), (script, edits) => {
        const tokens = [...script];
        for (const [at, count, added] of edits) tokens.splice(at % tokens.length, count, ...added);
        refusalOf(language, tokens.join(""));
      }),
      { seed: 1, numRuns: 2000 },
    );
  }, 60_000);
});
