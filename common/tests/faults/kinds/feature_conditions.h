/* Which features are in force at a draw, as the real driver reports it. A feature that the context
 * lacks is not in force, and asking leaves no GL error. */
#ifndef FAULTS_FEATURE_CONDITIONS_H
#define FAULTS_FEATURE_CONDITIONS_H

#include "fault.h"

/* An index of -1 asks for the plain capability. */
bool is_enabled(const struct event *event, GLenum capability, GLint index);
GLint state_value(const struct event *event, GLenum name);
bool query_is_active(const struct event *event, GLenum target);

/* The internal format of the image at GL_COLOR_ATTACHMENT0, or GL_NONE. */
GLenum colour_format(const struct event *event);

/* Whether the program or pipeline in use has a shader of the type, or with GL_NONE of any type,
 * whose source holds the text. */
bool has_shader(const struct event *event, GLenum type, const char *text);

/* Whether all of a list of conditions hold, which are joined with '+'. Each is one of these, where
 * the capitals stand for numbers as C writes them:
 *   enabled:CAPABILITY[:INDEX]   disabled:CAPABILITY   state:NAME[:VALUE]   query:TARGET
 *   format:FORMAT   stage:TYPE   no-stage:TYPE   source:text   call:function
 * With no VALUE, any but 0 will do. */
bool conditions_hold(const struct event *event, const char *conditions);

#endif
