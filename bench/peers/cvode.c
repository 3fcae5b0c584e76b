// Robertson's problem by SUNDIALS CVODE: BDF, a dense solver and the analytic Jacobian, with its memory reused.
// Usage: cvode side rtol atol. Prints the seconds taken, then a value for each cell.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <time.h>

static double k1, k3;
static const double k2 = 3e7;

static int rates(double t, N_Vector state, N_Vector out, void* data) {
  const double* y = NV_DATA_S(state);
  double* f = NV_DATA_S(out);
  f[0] = -k1 * y[0] + k3 * y[1] * y[2];
  f[2] = k2 * y[1] * y[1];
  f[1] = -f[0] - f[2];
  return 0;
}

static int jacobian(double t, N_Vector state, N_Vector f, SUNMatrix J, void* data, N_Vector a, N_Vector b, N_Vector c) {
  const double* y = NV_DATA_S(state);
  const double first[] = {-k1, k3 * y[2], k3 * y[1]}, last[] = {0, 2 * k2 * y[1], 0};
  for (int j = 0; j < 3; j++) {
    SM_ELEMENT_D(J, 0, j) = first[j];
    SM_ELEMENT_D(J, 1, j) = -first[j] - last[j];
    SM_ELEMENT_D(J, 2, j) = last[j];
  }
  return 0;
}

int main(int count, char** argv) {
  const int side = atoi(argv[1]);
  double* values = malloc(side * side * sizeof(double));
  SUNContext context;
  SUNContext_Create(0, &context);
  N_Vector y = N_VNew_Serial(3, context);
  N_VConst(0, y);
  SUNMatrix J = SUNDenseMatrix(3, 3, context);
  void* solver = CVodeCreate(CV_BDF, context);
  CVodeInit(solver, rates, 0, y);
  CVodeSStolerances(solver, atof(argv[2]), atof(argv[3]));
  CVodeSetLinearSolver(solver, SUNLinSol_Dense(y, J, context), J);
  CVodeSetJacFn(solver, jacobian);
  CVodeSetMaxNumSteps(solver, 100000);
  const clock_t start = clock();
  for (int cell = 0; cell < side * side; cell++) {
    k1 = 0.02 + 0.04 * (cell % side) / (side - 1);
    k3 = 5e3 + 1e4 * (cell / side) / (side - 1);
    N_VConst(0, y);
    NV_Ith_S(y, 0) = 1;
    CVodeReInit(solver, 0, y);
    double t;
    if (CVode(solver, 1e5, y, &t, CV_NORMAL) < 0) return 1;
    values[cell] = NV_Ith_S(y, 0);
  }
  printf("%g\n", (double)(clock() - start) / CLOCKS_PER_SEC);
  for (int cell = 0; cell < side * side; cell++) printf("%.17g\n", values[cell]);
}
