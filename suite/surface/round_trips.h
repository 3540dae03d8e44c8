/* What came back when stencil values were written by one method and read by another. If no pair of
 * methods works, this is all that the suite can tell the user. */
#ifndef SUITE_SURFACE_ROUND_TRIPS_H
#define SUITE_SURFACE_ROUND_TRIPS_H

#include "runtime/services.h"
#include "surface/surface.h"

struct round_trip_outcome {
    enum { TRIP_NOT_TRIED, TRIP_RIGHT, TRIP_ERROR, TRIP_WRONG_VALUE, TRIP_SAMPLES_DIFFER } kind;
    GLenum error;
    int x, y; /* of the first wrong pixel */
    unsigned expected, actual;
};

/* All zeros means that nothing has been tried. */
struct round_trips {
    struct round_trip_outcome outcomes[SP_WRITE_METHOD_COUNT][SP_READ_METHOD_COUNT];
};

/* Records the outcome for the surface's present methods, and returns whether it was right. `mixed`
 * is what surface_read() returned. */
bool round_trips_record(struct round_trips *trips, const struct surface *surface,
                        const struct sp_image *written, const struct sp_image *read, size_t mixed,
                        GLenum error);

/* Fails the case with NO_WORKING_METHOD, and gives each outcome as the symptom. */
void round_trips_fail(struct test *test, const struct round_trips *trips,
                      const struct surface *surface);

#endif
