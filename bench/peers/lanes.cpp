// Workload L by hand, in the widest vectors that the machine has and with fused multiply-add: the limit of the machine.
// Usage: lanes L side. Prints the seconds taken, then a value for each cell.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#ifdef __AVX512F__
constexpr int WIDTH = 8;
#else
constexpr int WIDTH = 4;
#endif
// Several vectors at once, so that none waits for its own last result.
constexpr int TOGETHER = 4;
typedef double Lanes __attribute__((vector_size(8 * WIDTH)));
struct State { Lanes x, y, z; };

static inline State rates(State s, Lanes rho) { return {10 * (s.y - s.x), s.x * (rho - s.z) - s.y, s.x * s.y - 8.0 / 3 * s.z}; }
static inline State along(State s, double h, State k) { return {s.x + h * k.x, s.y + h * k.y, s.z + h * k.z}; }

int main(int, char** argv) {
  const int side = std::atoi(argv[2]), cells = side * side;
  const double h = 0.01;
  std::vector<double> values(cells + WIDTH * TOGETHER);
  const auto start = std::chrono::steady_clock::now();
  for (int first = 0; first < cells; first += WIDTH * TOGETHER) {
    Lanes rho[TOGETHER];
    State s[TOGETHER];
    for (int v = 0; v < TOGETHER; v++) {
      for (int k = 0; k < WIDTH; k++) rho[v][k] = 21.0 * (first + v * WIDTH + k) / (cells - 1);
      s[v] = {Lanes{} + 10, Lanes{} + 10, Lanes{} + 10};
    }
    for (int step = 0; step < 1000; step++) {
#pragma GCC unroll 4
      for (int v = 0; v < TOGETHER; v++) {
        const State k1 = rates(s[v], rho[v]), k2 = rates(along(s[v], h / 2, k1), rho[v]);
        const State k3 = rates(along(s[v], h / 2, k2), rho[v]), k4 = rates(along(s[v], h, k3), rho[v]);
        s[v] = along(s[v], h / 6, along(along(along(k1, 2, k2), 2, k3), 1, k4));
      }
    }
    for (int k = 0; k < WIDTH * TOGETHER; k++) values[first + k] = s[k / WIDTH].x[k % WIDTH];
  }
  std::printf("%g\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  for (int cell = 0; cell < cells; cell++) std::printf("%.17g\n", values[cell]);
}
