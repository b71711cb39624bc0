/* The search for a proof: it evaluates, judges and refines in rounds, until each goal holds or
 * fails. All decisions are made between the parallel parts, so threads do not change the result. */
#ifndef ODECERT_PROOF_H
#define ODECERT_PROOF_H

#include "search/job.h"

typedef struct {
    Store *store;
    Aim *aims;
    int aim_count;
    double caution;
} Proof;

/* For the goals from `first_goal` on, with the scene's witnesses. Reports without digits aim at
 * `soft_digits`. A higher `attempt`, from 0, leaves more room for the checker's errors. */
Proof *proof_search(Scene *scene, int first_goal, int soft_digits, int attempt);
void proof_free(Proof *proof);

int proof_failure_count(const Proof *proof);
void proof_print_failures(const Proof *proof, FILE *stream);

#endif
