// Usage: odeint T|L side rtol atol. Prints the seconds taken, then a value for each cell.
#include <array>
#include <boost/numeric/odeint.hpp>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

namespace odeint = boost::numeric::odeint;

static double seiar(double sigma, double p, double rtol, double atol) {
  using State = std::array<double, 5>;
  const double mu = 1.0 / 25550, beta = 0.35, kappa = 0.2, gamma1 = 0.1, gamma2 = 0.14;
  auto rates = [=](const State& y, State& dy, double) {
    const double infection = beta * y[0] * (y[1] + y[2] + y[3]);
    dy[0] = mu - infection - (mu + sigma) * y[0];
    dy[1] = infection - (kappa + mu) * y[1];
    dy[2] = kappa * p * y[1] - (mu + gamma1) * y[2];
    dy[3] = kappa * (1 - p) * y[1] - (mu + gamma2) * y[3];
    dy[4] = gamma1 * y[2] + gamma2 * y[3] + sigma * y[0] - mu * y[4];
  };
  State y{0.999, 0, 0.001, 0, 0};
  odeint::integrate_adaptive(odeint::make_controlled<odeint::runge_kutta_dopri5<State>>(atol, rtol), rates, y, 0.0, 365.0, 0.1);
  return y[4];
}

static double lorenz(double rho) {
  using State = std::array<double, 3>;
  auto rates = [=](const State& y, State& dy, double) {
    dy[0] = 10 * (y[1] - y[0]);
    dy[1] = y[0] * (rho - y[2]) - y[1];
    dy[2] = y[0] * y[1] - 8.0 / 3 * y[2];
  };
  State y{10, 10, 10};
  odeint::integrate_n_steps(odeint::runge_kutta4<State>(), rates, y, 0.0, 0.01, 1000);
  return y[0];
}

int main(int, char** argv) {
  const int side = std::atoi(argv[2]), cells = side * side;
  const double rtol = std::atof(argv[3]), atol = std::atof(argv[4]);
  std::vector<double> values(cells);
  const auto start = std::chrono::steady_clock::now();
  for (int cell = 0; cell < cells; cell++) {
    values[cell] = argv[1][0] == 'T' ? seiar(0.02 * (cell % side) / (side - 1), double(cell / side) / (side - 1), rtol, atol)
                                     : lorenz(21.0 * cell / (cells - 1));
  }
  std::printf("%g\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  for (double value : values) std::printf("%.17g\n", value);
}
