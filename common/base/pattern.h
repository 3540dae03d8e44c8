/* Unanchored regular expressions in Rust's syntax, which is what deqp-runner's lists hold. They
 * work on bytes, and ignore ASCII letter case unless (?-i) says otherwise. PCRE2 matches them
 * without backtracking, so no pattern takes exponential time. */
#ifndef SP_BASE_PATTERN_H
#define SP_BASE_PATTERN_H

#include "base/error.h"

#include <stddef.h>

struct sp_pattern;

/* The caller frees the result with sp_pattern_free(), which accepts NULL. */
struct sp_pattern *sp_pattern_compile(const char *text, struct sp_error *error);
void sp_pattern_free(struct sp_pattern *pattern);

/* Uses scratch space inside the pattern. */
bool sp_pattern_match(struct sp_pattern *pattern, const char *text);

/* Matches where any of its members does. All zeros is the empty set. */
struct sp_patterns {
    struct sp_pattern **items;
    size_t count, capacity;
};

bool sp_patterns_add(struct sp_patterns *set, const char *text, struct sp_error *error);
bool sp_patterns_match(const struct sp_patterns *set, const char *text);
void sp_patterns_free(struct sp_patterns *set);

#endif
