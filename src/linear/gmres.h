/* Restarted GMRES for W A x = W b, preconditioned on the right. Every restart takes the true
 * residual in double precision, so the answer is as accurate as if nothing were single. */
#ifndef LINEAR_GMRES_H
#define LINEAR_GMRES_H

#include "base/monitor.h"
#include "linear/basis.h"
#include "sparse/matrix.h"

typedef struct {
    void (*apply)(void *context, const double *r, double *z); /* z ~ A^-1 r */
    void *context;
} Preconditioner;

typedef struct {
    Pool pool;
    Basis basis;
    /* The flexible method keeps every preconditioned vector. That trebles the memory, but saves
     * an application in each cycle, and tolerates a preconditioner with much round-off. */
    bool flexible;
    double *z;        /* [flexible ? restart : 1][unknowns] */
    double *w;        /* [unknowns] */
    double *triangle; /* [restart][restart + 1]: the columns of the rotated Hessenberg matrix */
} Gmres;

/* A system on its way to being solved. */
typedef struct {
    const Matrix *matrix;
    const double *weight, *b;
    double *x;
    double initial, residual, target; /* |W b|, |W (b - A x)| and the goal for it */
    int iterations;
    Monitor *monitor;
} System;

double gmres_bytes(int unknowns, int restart, bool flexible);
/* `gmres` starts as {0}, or is replaced. */
fcfv_status gmres_create(Gmres *gmres, int unknowns, int restart, bool flexible, fcfv_error *error);
void gmres_free(Gmres *gmres);

/* Sets x = 0, and the norms. */
void gmres_start(Gmres *gmres, System *system, double tolerance);

/* Improves x until the target is met, progress ends, the monitor cancels, or the rate so far shows
 * that it would take over `patience` iterations. The residual never grows. */
void gmres_improve(Gmres *gmres, System *system, Preconditioner preconditioner, double patience);

/* Whether the residual is small, and no more than the rounding errors of computing it. */
bool gmres_at_round_off(const System *system);

#endif
