/* The search for a proof: it evaluates, judges and refines in rounds, until each goal holds or
 * fails. All decisions are made between the parallel parts, so threads do not change the result. */
#ifndef ODECERT_PROOF_H
#define ODECERT_PROOF_H

#include "search/fineness.h"
#include "search/job.h"

/* Goals that ask no solution share nothing with the others, so they need not wait for them. */
enum { WITH_SOLUTIONS, WITHOUT_SOLUTIONS, PART_COUNT };

typedef struct {
    Scene scene; /* a copy, for its own count of work */
    Store *store;
    List aims;
} ProofPart;

typedef struct {
    ProofPart parts[PART_COUNT];
    Aim *aims;
    int aim_count;
    NodeFineness *fineness;
    int soft_digits;
    double caution;
} Proof;

/* For the goals from `first_goal` on, with the scene's witnesses. Reports without digits aim at
 * `soft_digits`. A higher `attempt`, from 0, leaves more room for the checker's errors. */
Proof *proof_search(const Scene *scene, int first_goal, int soft_digits, int attempt);
void proof_free(Proof *proof);

int proof_failure_count(const Proof *proof);
void proof_print_failures(const Proof *proof, FILE *stream);

#endif
