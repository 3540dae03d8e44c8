#include "cases/all.h"

#include "sweep/sweep.h"

/* Generated: case_tables[], which has the table of each file under cases/. */
#include "case_tables.inc"

void cases_gather(struct catalog *catalog)
{
    *catalog = (struct catalog){0};
    for (size_t i = 0; i < SP_COUNT(case_tables); i++)
        catalog_add_rows(catalog, case_tables[i]);
    sweep_add_cases(catalog);
}
