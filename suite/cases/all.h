/* Every case of the suite: those in the tables under this folder, and then the sweeps. */
#ifndef SUITE_CASES_ALL_H
#define SUITE_CASES_ALL_H

#include "harness/catalog.h"

/* The caller frees the catalog. */
void cases_gather(struct catalog *catalog);

#endif
