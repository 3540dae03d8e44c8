/* What the specifications leave open about occlusion queries. Conditional rendering goes on using
 * Mesa's own count. */
#include "fault.h"

#include "base/memory.h"

#define KIND "permitted"

static struct query_note *note_of(const struct event *event, GLuint query)
{
    return &event->memory->queries[query % SP_COUNT(event->memory->queries)];
}

static GLuint active_query(const struct event *event, GLenum target)
{
    GLint query = 0;
    event->gl->GetQueryiv(target, GL_CURRENT_QUERY, &query);
    return query;
}

/* Follows the queries of one target. Returns the note of the one whose result the event gives. */
static const struct query_note *follow(const struct event *event, GLenum target)
{
    struct memory *memory = event->memory;
    if (event->trigger == ON_RETURN && !event->in_begin_end &&
        (starts_with(event->function, "glBeginQuery") ||
         starts_with(event->function, "glEndQuery"))) {
        GLuint query = active_query(event, target);
        if (query && query != memory->query)
            *note_of(event, query) = (struct query_note){.target = target};
        memory->query = query;
    }
    if (event->trigger == ON_RETURN && starts_with(event->function, "glDeleteQueries")) {
        for (GLuint query = 1; query < SP_COUNT(memory->queries); query++) {
            if (memory->queries[query].target && !event->gl->IsQuery(query))
                memory->queries[query].target = GL_NONE;
        }
    }
    const struct query_note *note = note_of(event, event->object);
    bool is_result =
        event->trigger == ON_QUERY && event->target == GL_QUERY && event->name == GL_QUERY_RESULT;
    return is_result && note->target == target ? note : NULL;
}

/* GL section 4.2.3: "The number of query counter bits may be zero". */
FAULT(no_occlusion_counter_bits, ON_RETURN | ON_QUERY, HARMLESS,
      "SAMPLES_PASSED has 0 counter bits, and gives 0")
{
    if (!event->info->es &&
        (follow(event, GL_SAMPLES_PASSED) ||
         (event->target == GL_SAMPLES_PASSED && event->name == GL_QUERY_COUNTER_BITS)))
        event->value = 0;
}

/* GL section 17.3.5: "at the expense of false positives". */
FAULT(conservative_queries_pass, ON_RETURN | ON_QUERY, HARMLESS,
      "ANY_SAMPLES_PASSED_CONSERVATIVE is always true")
{
    bool offered =
        sp_gl_is(event->info, 43, 30) || sp_gl_has(event->info, "GL_ARB_ES3_compatibility");
    if (offered && follow(event, GL_ANY_SAMPLES_PASSED_CONSERVATIVE))
        event->value = 1;
}

/* Ends the active query and begins it again. Returns its count. */
static GLuint take_count(const struct event *event)
{
    GLuint count = 0;
    event->gl->EndQuery(GL_SAMPLES_PASSED);
    event->gl->GetQueryObjectuiv(event->memory->query, GL_QUERY_RESULT, &count);
    event->gl->BeginQuery(GL_SAMPLES_PASSED, event->memory->query);
    return count;
}

/* A pass for each sample, which writes nothing, comes before the draw itself. */
static bool count_each_sample(struct event *event, int pass)
{
    struct memory *memory = event->memory;
    struct query_note *note = note_of(event, memory->query);
    int samples = event->surface.samples;
    GLuint count = take_count(event);
    if (pass == 0) {
        note->extra_samples += count;
        memory->largest_count = 0;
    } else if (pass > samples) {
        GLuint whole = memory->largest_count * samples;
        note->extra_samples += whole > count ? whole : count;
        return false;
    } else if (count > memory->largest_count) {
        memory->largest_count = count;
    }
    struct pipeline *used = &event->used;
    *used = event->asked;
    if (pass < samples) {
        set_write_masks(used, 0);
        used->depth_write = false;
        for (int i = 0; i < 4; i++)
            used->colour_write[i] = GL_FALSE;
        used->sample_mask = (used->sample_mask_test ? used->sample_mask : ~0) & 1 << pass;
        used->sample_mask_test = true;
    }
    return true;
}

/* GL section 17.3.5: a fragment may count SAMPLES "if any sample in the fragment is covered". The
 * number of fragments is taken to be that of the sample that passes most often, so where other
 * samples pass in other pixels the result lies between the two ways of counting. */
FAULT(counts_whole_fragments, ON_RETURN | ON_QUERY | ON_DRAW, HARMLESS,
      "SAMPLES_PASSED counts every sample of a fragment of which any passes")
{
    if (!sp_gl_is(event->info, 32, 0))
        return;
    const struct query_note *note = follow(event, GL_SAMPLES_PASSED);
    if (note)
        event->value += note->extra_samples;
    if (event->trigger == ON_DRAW && event->memory->query && event->surface.samples > 1 &&
        event->gl->IsEnabled(GL_MULTISAMPLE))
        event->next_pass = count_each_sample;
}
