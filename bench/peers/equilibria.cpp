// R0 and the endemic level over a plane, as a careful modeller would write it: Newton's method from the neighbouring
// cell, with eigenvalues for R0 and for stability. It follows one root, looks for no others, and does nothing but R0
// below the threshold. MODEL is a header with the model's rates and exact derivatives, from bench/peer-model.ts.
//
// Arguments: the side of the grid, the ends of both axes, and the endemic and the disease-free state of the middle of the plane.
#include <Eigen/Dense>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include MODEL

using Vector = Eigen::Matrix<double, STATES, 1>;
using Matrix = Eigen::Matrix<double, STATES, STATES>;
using Block = Eigen::Matrix<double, INFECTED, INFECTED>;

static bool newton(const double* p, Vector& x, Matrix& J) {
  Vector f;
  for (int round = 0; round < 30; round++) {
    linearise(p, x.data(), f.data(), J.data());
    const Vector step = J.partialPivLu().solve(f);
    x -= step;
    if ((step.array().abs() <= 1e-8 * x.array().abs() + 1e-30).all()) return true;
  }
  return false;
}

int main(int, char** arguments) {
  const int side = atoi(arguments[1]);
  const auto along = [&](int axis, int k) {
    const double from = atof(arguments[2 + 2 * axis]), to = atof(arguments[3 + 2 * axis]);
    return from + (to - from) * k / (side - 1);
  };
  Vector first, healthy = Vector::Zero();
  for (int i = 0; i < STATES; i++) first[i] = atof(arguments[6 + i]);
  for (int i = 0; i < STATES; i++) healthy[i] = atof(arguments[6 + STATES + i]);
  std::vector<double> r0s(side * side), levels(side * side);
  int stable = 0;

  const auto started = std::chrono::steady_clock::now();
  Vector rowStart = first;
  for (int row = 0; row < side; row++) {
    Vector x = rowStart;
    for (int column = 0; column < side; column++) {
      const double p[2] = {along(0, column), along(1, row)};
      // The axes leave the disease-free state as it is, so it is not computed at all.
      Block F, V;
      generation(p, healthy.data(), F.data(), V.data());
      const double r0 = (F * V.inverse()).eval().eigenvalues().cwiseAbs().maxCoeff();
      r0s[row * side + column] = r0;
      Vector root = x;
      Matrix J;
      const auto isEndemic = [&] { return newton(p, root, J) && infected(root.data()) > 1e-9 * infected(first.data()); };
      if (r0 <= 1) continue;
      if (!isEndemic()) {
        // Just past the threshold the neighbour leads to the disease-free root, so it starts afresh.
        root = first;
        if (!isEndemic()) continue;
      }
      x = root;
      if (column == 0) rowStart = root;
      stable += J.eigenvalues().real().maxCoeff() < 0;
      levels[row * side + column] = infected(root.data());
    }
  }
  printf("%.9g %d\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count(), stable);
  for (int cell = 0; cell < side * side; cell++) printf("%.17g %.17g\n", r0s[cell], levels[cell]);
}
