// Kinds of structured model, each for any number of groups, with `b` as its rate of transmission.

const MIXING = "C[i,j] = (0.4 + 1/(1 + (i - 2*j)^2))/n";
const groups = (n, rest) => `index: i, j = 1..n\nn = ${n}\n${MIXING}\n${rest}`;

export const FAMILIES = {
  "closed SIR": (n) =>
    groups(
      n,
      `infected: I
      S[i]' = -b*S[i]*sum(j, C[i,j]*I[j]); I[i]' = b*S[i]*sum(j, C[i,j]*I[j]) - g[i]*I[i]; R[i]' = g[i]*I[i]
      b = 1; g[i] = 0.2 + 0.01*i; S[i](0) = 0.99; I[i](0) = 0.01`,
    ),
  "SIRS with a total conserved in each group, written inside the sum": (n) =>
    groups(
      n,
      `infected: I
      N[i] = S[i] + I[i] + R[i]
      S[i]' = w*R[i] - sum(j, b*C[i,j]*S[i]*I[j]/N[j])
      I[i]' = sum(j, b*C[i,j]*S[i]*I[j]/N[j]) - g*I[i]
      R[i]' = g*I[i] - w*R[i]
      b = 1; g = 0.3; w = 0.02; S[i](0) = 1000*i; I[1](0) = 5; R[2](0) = 40`,
    ),
  "SIS with the susceptible left out": (n) =>
    groups(n, "infected: I\nI[i]' = b*(1 - I[i])*sum(j, C[i,j]*I[j]) - 0.3*I[i]\nb = 1; I[i](0) = 0.01"),
  "ageing, with births for the deaths and a vaccine at one age": (n) =>
    groups(
      n,
      `infected: E, I
      N[i] = S[i] + V[i] + E[i] + I[i]; out[i] = if(i < n, a, 0) + m[i]
      force[i] = b*sum(j, C[i,j]*I[j])/sum(j, N[j])*n
      S[i]' = if(i > 1, a*S[i-1], sum(j, m[j]*N[j])) - (force[i] + out[i] + nu[i])*S[i] + g*I[i]
      V[i]' = if(i > 1, a*V[i-1], 0) + nu[i]*S[i] - (0.2*force[i] + out[i])*V[i]
      E[i]' = if(i > 1, a*E[i-1], 0) + force[i]*(S[i] + 0.2*V[i]) - (0.5 + out[i])*E[i]
      I[i]' = if(i > 1, a*I[i-1], 0) + 0.5*E[i] - (g + out[i])*I[i]
      b = 1; g = 0.25; a = 0.01; m[i] = 0.001*i; nu[i] = 0; nu[3] = 0.02; S[i](0) = 100; I[1](0) = 1`,
    ),
  "a leaky vaccine that makes the model bistable": (n) =>
    groups(
      n,
      `infected: I
      force[i] = b*sum(j, C[i,j]*I[j])
      S[i]' = 0.01 - (force[i] + 0.01 + phi[i])*S[i] + 0.02*V[i] + 0.9*I[i]
      V[i]' = phi[i]*S[i] - (0.1*force[i] + 0.03)*V[i]
      I[i]' = force[i]*(S[i] + 0.1*V[i]) - 0.91*I[i]
      b = 6; phi[i] = 0.25 + 0.005*i; S[i](0) = 0.9; I[i](0) = 0.1`,
    ),
  "regions joined by a little travel": (n) =>
    groups(
      n,
      `infected: I
      S[i]' = 0.02*i - b*k[i]*S[i]*I[i]/(S[i] + I[i] + R[i]) - 0.02*S[i] + m*sum(j, C[i,j]*S[j] - C[j,i]*S[i])
      I[i]' = b*k[i]*S[i]*I[i]/(S[i] + I[i] + R[i]) - 0.33*I[i] + m*sum(j, C[i,j]*I[j] - C[j,i]*I[i])
      R[i]' = 0.3*I[i] - 0.02*R[i] + m*sum(j, C[i,j]*R[j] - C[j,i]*R[i])
      b = 1; m = 0.002; k[i] = 0.7 + 0.2*cos(i); S[i](0) = i; I[1](0) = 0.01`,
    ),
  "hosts and vectors": (n) =>
    groups(
      n,
      `infected: I, Y
      bitten[i] = b*sum(j, C[i,j]*Y[j]); fed[j] = b*sum(i, C[i,j]*I[i])
      S[i]' = 0.01*(1 - S[i]) - bitten[i]*S[i]; I[i]' = bitten[i]*S[i] - 0.2*I[i]
      X[j]' = 0.3*(2 - X[j]) - fed[j]*X[j]; Y[j]' = fed[j]*X[j] - 0.3*Y[j]
      b = 0.5; S[i](0) = 1; X[j](0) = 1; I[1](0) = 0.01`,
    ),
  "immunity that ends after a nearly fixed time, and oscillates": (n) => `index: k = 1..n
    infected: I
    n = ${4 * n}
    S' = n*w*R[n] - b*S*I; I' = b*S*I - g*I
    R[1]' = g*I - n*w*R[1]; R[k]' = n*w*(R[k-1] - R[k])
    b = 1; g = 0.5; w = 0.02; S(0) = 0.99; I(0) = 0.01`,
  "a chain of infectious stages": (n) => `index: k = 1..n
    infected: I
    n = ${4 * n}
    S' = 0.01*(1 - S) - b*S*sum(k, I[k])
    I[1]' = b*S*sum(k, I[k]) - (n*g + 0.01)*I[1]; I[k]' = n*g*(I[k-1] - I[k]) - 0.01*I[k]
    b = 1; g = 0.3; S(0) = 0.99; I[1](0) = 0.01`,
  "births in proportion, with deaths from the disease": (n) =>
    groups(
      n,
      `infected: I
      N = sum(j, S[j] + I[j] + R[j]); force[i] = b*n*sum(j, C[i,j]*I[j])/N
      S[i]' = if(i > 1, a*S[i-1], 0.01*N) - (force[i] + 0.01 + if(i < n, a, 0))*S[i]
      I[i]' = if(i > 1, a*I[i-1], 0) + force[i]*S[i] - (0.3 + 0.02 + 0.01 + if(i < n, a, 0))*I[i]
      R[i]' = if(i > 1, a*R[i-1], 0) + 0.3*I[i] - (0.01 + if(i < n, a, 0))*R[i]
      b = 1; a = 0.05; S[i](0) = 100; I[1](0) = 1`,
    ),
  "two strains": (n) =>
    groups(
      n,
      `infected: I, J
      S[i]' = 0.02*(1 - S[i]) - S[i]*sum(j, C[i,j]*(b*I[j] + 0.7*J[j]))
      I[i]' = S[i]*sum(j, C[i,j]*b*I[j]) - 0.3*I[i]; J[i]' = S[i]*sum(j, C[i,j]*0.7*J[j]) - 0.25*J[i]
      b = 1; S[i](0) = 1; I[1](0) = 0.01; J[2](0) = 0.01`,
    ),
  "logistic hosts and saturating incidence": (n) =>
    groups(
      n,
      `infected: I
      force[i] = b*(1 - exp(-sum(j, C[i,j]*I[j])))
      S[i]' = 0.5*S[i]*(1 - S[i]/(1 + 0.1*i)) - force[i]*S[i]; I[i]' = force[i]*S[i] - 0.6*I[i]
      b = 1; S[i](0) = 0.5; I[1](0) = 0.01`,
    ),
};
