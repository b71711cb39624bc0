/* Decides what becomes of an evaluated job: it is proved, or refined, or its goal fails. */
#ifndef ODECERT_JUDGE_H
#define ODECERT_JUDGE_H

#include "search/job.h"

/* Adds a report's values to the inner hull of its aim. Returns whether that has grown. */
bool judge_samples(const Job *job);

/* Errors count `caution` times, as the checker's may be larger than ours. */
void judge(Store *store, Job *job, double caution);

#endif
