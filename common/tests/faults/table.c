/* The table of faults. */
#include "fault.h"

/* The linker defines these round the section that FAULT() fills. */
extern const struct fault *const __start_fault_table[] __attribute__((visibility("hidden")));
extern const struct fault *const __stop_fault_table[] __attribute__((visibility("hidden")));

const struct fault *fault_at(size_t index)
{
    const struct fault *const *entry = __start_fault_table + index;
    return entry < __stop_fault_table ? *entry : NULL;
}

static bool is_named(const struct fault *fault, const char *name)
{
    const char *letter = fault->name;
    while (*letter && *name == (*letter == '_' ? '-' : *letter)) {
        letter++;
        name++;
    }
    return !*letter && !*name;
}

const struct fault *fault_named(const char *name)
{
    size_t index = 0;
    while (fault_at(index) && !is_named(fault_at(index), name))
        index++;
    return fault_at(index);
}
