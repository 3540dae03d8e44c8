/* Substitutes and stubs for the functions that a context lacks. */
#ifndef REPLAYER_WORKER_REPLAY_STUBS_H
#define REPLAYER_WORKER_REPLAY_STUBS_H

#include "functions/functions.h"
#include "target/target.h"

/* Another function that the context has, and that will do for this one; or -1. */
int find_substitute(const struct sp_gl *gl, int function);

/* Fills in the framebuffer functions that checkpoints use from those of an extension, where the
 * context has only those. It must have been current. */
void substitutes_install(struct sp_context *context);

/* Gives the context a harmless stub for each function that it advertises but lacks, and that
 * the replayer's own code does not test for. substitutes_install() does this too. */
void stubs_install(struct sp_context *context);
bool is_stub(sp_proc address);

/* Whether this process has called a stub, after which none of its results can be trusted. */
bool stubs_were_called(struct sp_error *error);

#endif
