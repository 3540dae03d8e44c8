/* The shortening of call lists leaves out only what the spec lets it, whatever the driver does. */
#include "call_log/recorder.h"
#include "call_log/statement.h"
#include "os/os.h"
#include "parent/findings/same_bug.h"
#include "parent/reducer/shorten.h"

#include "base/text.h"
#include "check_main.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A driver that does nothing, behind a recorder. */
static struct {
    struct sp_gl gl, driver;
    struct recorder *recorder;
    int file;
    char path[64];
    GLuint last_name;
    GLenum error;
    GLubyte pixel;
} fake;

static bool record_call(void *user, const struct call *call)
{
    struct call finished = *call;
    (void)user;
    recorder_before(fake.recorder, call, false);
    if (call->function == SP_GL_GenTextures || call->function == SP_GL_GenBuffers)
        *(GLuint *)call->arguments[1].pointer = ++fake.last_name;
    finished.result.integer = call->function == SP_GL_GetError ? fake.error : 0;
    recorder_after(fake.recorder, &finished);
    return false;
}

static const struct sp_gl *start(void)
{
    struct sp_error error;
    fake.file = sp_os_anonymous_file();
    sp_os_descriptor_path(fake.file, fake.path, sizeof fake.path);
    fake.recorder = recorder_open(fake.path, RECORD_FAILURE, &error);
    fake.error = GL_NO_ERROR;
    calls_wrap(&fake.gl, &fake.driver);
    calls_observe(&(struct observer){.driver = &fake.driver, .before = record_call});
    recorder_remark(fake.recorder, ENTRY_CASE, &(struct logged_context){.api = SP_API_GL},
                    sizeof(struct logged_context));
    recorder_window(fake.recorder, &(struct sp_surface){.width = 4, .height = 4});
    return &fake.gl;
}

static void draw_over(int x, bool back)
{
    struct canvas_event event = {.rect = {x, 0, 1, 1}, .back = back};
    fake.gl.DrawArrays(GL_TRIANGLES, x, 3);
    recorder_remark(fake.recorder, ENTRY_FRAGMENTS, &event, sizeof event);
}

static void check_first_pixel(void)
{
    recorder_remark(fake.recorder, ENTRY_CHECK, NULL, 0);
    fake.gl.ReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &fake.pixel);
    recorder_expect_output(
        fake.recorder,
        (struct logged_check){.form = CHECK_UBYTE, .sample.buffer = GL_STENCIL_BUFFER_BIT});
}

static char *functions_of(const struct call_list *list)
{
    char *names = sp_copy_text("");
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].kind == ENTRY_CALL)
            sp_text_append(&names, "%s%s", *names ? " " : "",
                           sp_gl_function_name((int)list->items[i].function) + strlen("gl"));
    return names;
}

/* The worst driver for the rules: it goes wrong with any list that has the call named by `user`. */
static bool has_needed_call(void *user, const struct call_list *list)
{
    char *names = functions_of(list);
    bool fails = !user || sp_text_has_word(names, user);
    free(names);
    return fails;
}

static struct call_list finish(void)
{
    struct call_list list;
    struct sp_error error;
    recorder_close(fake.recorder);
    ck_assert(call_list_read(&list, fake.path, &error));
    close(fake.file);
    return list;
}

static void assert_shortened_to(const char *expected, const char *needed)
{
    struct call_list list = finish();
    ck_assert(call_list_shorten(&list, (struct driver_trial){has_needed_call, (void *)needed}));
    char *names = functions_of(&list);
    ck_assert_str_eq(names, expected);
    free(names);
    call_list_free(&list);
}

static void clear_with_dead_calls(const struct sp_gl *gl)
{
    gl->ClearStencil(1);
    gl->ClearStencil(2);
    gl->StencilFunc(GL_LESS, 1, 1);
    gl->DepthMask(GL_TRUE);
    gl->StencilMask(0x0f);
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    gl->Finish();
    gl->Clear(GL_COLOR_BUFFER_BIT);
    check_first_pixel();
}

START_TEST(state_that_nothing_uses_goes)
{
    clear_with_dead_calls(start());
    assert_shortened_to("ClearStencil StencilMask Clear ReadPixels", NULL);
}
END_TEST

START_TEST(a_call_that_only_the_bug_needs_stays)
{
    clear_with_dead_calls(start());
    assert_shortened_to("ClearStencil StencilMask Clear Finish ReadPixels", "Finish");
}
END_TEST

static void draw_on_two_pixels(const struct sp_gl *gl)
{
    gl->Enable(GL_STENCIL_TEST);
    gl->StencilOpSeparate(GL_FRONT, GL_KEEP, GL_KEEP, GL_INCR);
    gl->StencilMaskSeparate(GL_BACK, 1);
    draw_over(0, false);
    draw_over(1, true);
}

START_TEST(a_draw_elsewhere_goes_with_its_face)
{
    draw_on_two_pixels(start());
    check_first_pixel();
    assert_shortened_to("Enable StencilOpSeparate DrawArrays ReadPixels", NULL);
}
END_TEST

START_TEST(a_draw_elsewhere_stays_before_a_copy)
{
    draw_on_two_pixels(start());
    fake.gl.BlitFramebuffer(1, 0, 2, 1, 0, 0, 1, 1, GL_STENCIL_BUFFER_BIT, GL_NEAREST);
    check_first_pixel();
    assert_shortened_to("Enable StencilOpSeparate StencilMaskSeparate DrawArrays DrawArrays "
                        "BlitFramebuffer ReadPixels",
                        NULL);
}
END_TEST

START_TEST(an_initial_value_is_set_again_after_a_pop)
{
    const struct sp_gl *gl = start();
    gl->StencilMask(0);
    gl->PushAttrib(GL_STENCIL_BUFFER_BIT);
    gl->PopAttrib();
    gl->StencilMask(~0U);
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    check_first_pixel();
    assert_shortened_to("StencilMask PushAttrib PopAttrib StencilMask Clear ReadPixels", NULL);
}
END_TEST

START_TEST(compiled_calls_set_no_state)
{
    const struct sp_gl *gl = start();
    gl->ClearStencil(1);
    gl->NewList(1, GL_COMPILE);
    gl->ClearStencil(2);
    gl->EndList();
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    check_first_pixel();
    assert_shortened_to("ClearStencil NewList ClearStencil EndList Clear ReadPixels", NULL);
}
END_TEST

START_TEST(an_unused_object_goes_and_a_used_one_keeps_its_binding)
{
    const struct sp_gl *gl = start();
    GLuint texture = 0, buffer = 0;
    gl->GenTextures(1, &texture);
    gl->BindTexture(GL_TEXTURE_2D, texture);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    gl->BindTexture(GL_TEXTURE_2D, 0);
    gl->GenBuffers(1, &buffer);
    gl->BindBuffer(GL_ARRAY_BUFFER, buffer);
    gl->BufferData(GL_ARRAY_BUFFER, 4, "abc", GL_STREAM_DRAW);
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    check_first_pixel();
    assert_shortened_to("GenBuffers BindBuffer BufferData Clear ReadPixels", "BufferData");
}
END_TEST

START_TEST(the_call_that_must_raise_an_error_stays)
{
    const struct sp_gl *gl = start();
    gl->Clear(GL_STENCIL_BUFFER_BIT);
    gl->GetError();
    gl->StencilFunc(GL_KEEP, 0, 0);
    gl->GetError();
    recorder_expect(fake.recorder, GL_NO_ERROR, GL_INVALID_ENUM);
    assert_shortened_to("GetError StencilFunc GetError", NULL);
}
END_TEST

/* A reproducer that compared some other value would blame a correct driver. */
START_TEST(a_failure_that_no_recorded_value_shows_has_no_verdict)
{
    const struct sp_gl *gl = start();
    GLint value = 0;
    gl->GetIntegerv(GL_STENCIL_REF, &value);
    if (_i)
        gl->MapBufferRange(GL_PIXEL_PACK_BUFFER, 0, 1, GL_MAP_READ_BIT);
    else
        gl->GetTexImage(GL_TEXTURE_2D, 0, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, &fake.pixel);
    recorder_fail(fake.recorder);
    struct call_list list = finish();
    ck_assert_ptr_null(call_list_find(&list, ENTRY_VERDICT));
    ck_assert_ptr_nonnull(call_list_find(&list, ENTRY_INCOMPLETE));
    call_list_free(&list);
}
END_TEST

START_TEST(a_log_that_a_crash_has_cut_keeps_its_whole_entries)
{
    clear_with_dead_calls(start());
    struct call_list list = finish();
    size_t size = 0, last = 0;
    free(call_list_to_bytes(&list, &size));
    for (size_t cut = 0; cut <= size; cut += 8) {
        struct call_list part = call_list_from_bytes(call_list_to_bytes(&list, &size), cut);
        struct sp_strings statements = call_list_statements(&part);
        ck_assert(part.count == last || part.count == last + 1);
        last = part.count;
        sp_strings_free(&statements);
        call_list_free(&part);
    }
    ck_assert_uint_eq(last, list.count);
    call_list_free(&list);
}
END_TEST

static bool same_bug(bool plain, const char *general, const char *other)
{
    struct reduction reductions[2] = {{.plain = plain}, {.plain = plain}};
    for (int i = 0; i < 2; i++) {
        char *copy = sp_copy_text(i ? other : general), *rest = copy;
        for (const char *word; (word = strsep(&rest, ",")) && *word;)
            sp_strings_add(&reductions[i].conditions, word);
        free(copy);
    }
    bool same = is_same_bug(&reductions[0], &reductions[1]);
    reduction_free(&reductions[0]);
    reduction_free(&reductions[1]);
    return same;
}

START_TEST(a_bug_takes_in_the_failures_that_need_more)
{
    ck_assert(same_bug(false, "a blit", "a blit,multisampling"));
    ck_assert(!same_bug(false, "a blit,multisampling", "a blit"));
    ck_assert(!same_bug(false, "", "a blit"));
    ck_assert(same_bug(false, "glCopyPixels,GL_MAP_STENCIL", "glDrawPixels,GL_MAP_STENCIL"));
    ck_assert(!same_bug(false, "glCopyPixels,GL_MAP_STENCIL", "glCopyPixels,GL_PACK_SKIP_ROWS"));
    ck_assert(!same_bug(false, "a draw", "a draw,discard in a shader"));
    ck_assert(
        same_bug(true, "a draw,GL_DEPTH_TEST,a dpfail op", "a draw,GL_DEPTH_TEST,func NEVER"));
    ck_assert(!same_bug(true, "a draw,op INCR", "a draw,func LESS"));
    ck_assert(!same_bug(true, "a draw,GL_SCISSOR_TEST", "glClear,GL_SCISSOR_TEST"));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("reducer");
    TCase *tests = tcase_create("reducer");
    tcase_add_test(tests, state_that_nothing_uses_goes);
    tcase_add_test(tests, a_call_that_only_the_bug_needs_stays);
    tcase_add_test(tests, a_draw_elsewhere_goes_with_its_face);
    tcase_add_test(tests, a_draw_elsewhere_stays_before_a_copy);
    tcase_add_test(tests, an_initial_value_is_set_again_after_a_pop);
    tcase_add_test(tests, compiled_calls_set_no_state);
    tcase_add_test(tests, an_unused_object_goes_and_a_used_one_keeps_its_binding);
    tcase_add_test(tests, the_call_that_must_raise_an_error_stays);
    tcase_add_loop_test(tests, a_failure_that_no_recorded_value_shows_has_no_verdict, 0, 2);
    tcase_add_test(tests, a_log_that_a_crash_has_cut_keeps_its_whole_entries);
    tcase_add_test(tests, a_bug_takes_in_the_failures_that_need_more);
    suite_add_tcase(suite, tests);
    return suite;
}
