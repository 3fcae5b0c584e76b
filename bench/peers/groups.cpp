// Usage: groups side rtol atol < the matrix by rows, then the populations. GROUPS is defined when it is compiled.
// Prints the seconds taken, then each cell's recovered after a year.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <vector>

namespace odeint = boost::numeric::odeint;
constexpr int g = GROUPS;
using State = std::array<double, 4 * g>;
// By columns and over the populations, so that the product vectorises and has no division.
static double contacts[g][g], N[g];

static double recovered(double q, double school, double rtol, double atol) {
  const double sigma = 0.25, gamma = 0.2, mu = 4e-5, omega = 0.003;
  auto rates = [=](const State& y, State& dy, double) {
    const double *S = &y[0], *E = &y[g], *I = &y[2 * g], *R = &y[3 * g];
    double force[g] = {};
    for (int j = 0; j < g; j++)
      for (int i = 0; i < g; i++) force[i] += contacts[j][i] * I[j];
    for (int i = 0; i < g; i++) {
      const double infection = (i < g / 4 ? q * school : q) * force[i] * S[i];
      dy[i] = mu * N[i] - infection - mu * S[i] + omega * R[i];
      dy[g + i] = infection - (sigma + mu) * E[i];
      dy[2 * g + i] = sigma * E[i] - (gamma + mu) * I[i];
      dy[3 * g + i] = gamma * I[i] - (mu + omega) * R[i];
    }
  };
  State y{};
  for (int i = 0; i < g; i++) y[i] = N[i] - 10, y[2 * g + i] = 10;
  odeint::integrate_adaptive(odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(atol, rtol), rates, y, 0.0, 365.0, 0.1);
  double sum = 0;
  for (int i = 0; i < g; i++) sum += y[3 * g + i];
  return sum;
}

int main(int, char** argv) {
  for (int i = 0; i < g; i++)
    for (int j = 0; j < g; j++) std::cin >> contacts[j][i];
  for (int j = 0; j < g; j++) {
    std::cin >> N[j];
    for (double& entry : contacts[j]) entry /= N[j];
  }
  const int side = std::atoi(argv[1]);
  std::vector<double> values(side * side);
  const auto start = std::chrono::steady_clock::now();
  for (int cell = 0; cell < side * side; cell++)
    values[cell] = recovered(0.025 + 0.02 * (cell % side) / (side - 1), 0.5 + double(cell / side) / (side - 1), std::atof(argv[2]), std::atof(argv[3]));
  std::printf("%g\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  for (double value : values) std::printf("%.17g\n", value);
}
