// Prints the flops a second that one core reaches with 128-bit vectors and no fused multiply-add, as in WebAssembly.
#include <algorithm>
#include <chrono>
#include <cstdio>

typedef double Pair __attribute__((vector_size(16)));

int main(int count, char**) {
  const Pair one = {double(count), double(count)};
  const long rounds = 2000000;
  double best = 0;
  for (int trial = 0; trial < 100; trial++) {
    // Enough independent chains to hide the latency of each operation.
    Pair products[8], sums[6];
    for (int k = 0; k < 8; k++) products[k] = one * double(k + trial);
    for (int k = 0; k < 6; k++) sums[k] = one * double(k - trial);
    const auto start = std::chrono::steady_clock::now();
    for (long round = 0; round < rounds; round++) {
      for (Pair& product : products) product *= one;
      for (Pair& sum : sums) sum += one;
    }
    for (Pair& product : products) sums[0] += product;
    for (int k = 1; k < 6; k++) sums[0] += sums[k];
    volatile double used = sums[0][0] + sums[0][1];
    (void)used;
    best = std::max(best, 28.0 * rounds / std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::printf("%g\n", best);
}
