#include "process/parent.h"

#include "base/json.h"
#include "os/os.h"
#include "process/spawn.h"
#include "process/wire.h"
#include "target/gl.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { TICK_MILLISECONDS = 100, TAIL_SIZE = 480 };

struct sp_worker {
    pid_t pid; /* 0 once reaped */
    int socket, output;
    struct sp_wire_progress *progress;
    struct sp_wire_reader reader;
    double timeout;
    double idle;          /* seconds that we have waited for it since it last showed progress */
    double since_gl_call; /* seconds since `gl_call` last changed */
    uint64_t beats, gl_call;
    char tail[TAIL_SIZE + 1]; /* the end of the driver's output */
    size_t tail_length;
};

/* Signal handlers have nowhere else to write. */
static volatile sig_atomic_t interrupted;

static void on_signal(int number)
{
    interrupted = number;
}

static void catch_signals(void)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, NULL);
    /* If our parent left it ignored, no exit status could be had. */
    signal(SIGCHLD, SIG_DFL);
}

bool sp_interrupted(void)
{
    return interrupted != 0;
}

double sp_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

struct sp_worker *sp_worker_start(const struct sp_spec *spec, const char *role, const json_t *job,
                                  double timeout, struct sp_error *error)
{
    catch_signals();
    struct sp_worker *worker = sp_alloc(1, sizeof *worker);
    int sockets[2] = {-1, -1};
    int output[2] = {-1, -1};
    int memory = sp_os_anonymous_file();
    worker->progress = MAP_FAILED;
    if (memory >= 0 && ftruncate(memory, sizeof *worker->progress) == 0)
        worker->progress = mmap(NULL, sizeof *worker->progress, PROT_READ, MAP_SHARED, memory, 0);
    if (worker->progress != MAP_FAILED && sp_os_pipe(output) && sp_os_socket_pair(sockets))
        worker->pid = sp_spawn(&spec->environment, sockets[1], memory, output[1]);
    int cause = errno;
    close(sockets[1]);
    close(output[1]);
    close(memory);
    worker->socket = sockets[0];
    worker->output = output[0];
    worker->timeout = timeout;
    if (worker->pid <= 0) {
        sp_error_set(error, SP_EXIT_TARGET, "cannot start a worker process: %s", strerror(cause));
        sp_worker_stop(worker);
        return NULL;
    }
    fcntl(worker->output, F_SETFL, O_NONBLOCK);
    sp_worker_send(worker, json_pack("{ss sO*}", "role", role, "job", job), spec->text,
                   strlen(spec->text) + 1);
    return worker;
}

void sp_worker_send(struct sp_worker *worker, json_t *header, const void *payload, size_t size)
{
    sp_wire_send(worker->socket, SP_FRAME_MESSAGE, header, payload, size);
    worker->idle = 0;
    worker->tail_length = 0;
}

/* One read empties the pipe, so a flood cannot keep us here. */
static void drain_output(struct sp_worker *worker)
{
    char bytes[65536];
    ssize_t got = read(worker->output, bytes, sizeof bytes);
    if (got == 0) {
        close(worker->output);
        worker->output = -1;
    }
    if (got <= 0)
        return;
    if (getenv("STENCILPROOF_DRIVER_OUTPUT"))
        fwrite(bytes, 1, (size_t)got, stderr);
    size_t fresh = got < TAIL_SIZE ? (size_t)got : TAIL_SIZE;
    size_t kept = worker->tail_length + fresh > TAIL_SIZE ? TAIL_SIZE - fresh : worker->tail_length;
    memmove(worker->tail, worker->tail + worker->tail_length - kept, kept);
    memcpy(worker->tail + kept, bytes + got - fresh, fresh);
    worker->tail_length = kept + fresh;
}

/* Leaves the process unreaped, so that its group's number stays ours to kill. */
static bool has_exited(const struct sp_worker *worker)
{
    siginfo_t state = {0};
    return waitid(P_PID, (id_t)worker->pid, &state, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           state.si_pid != 0;
}

static int reap(struct sp_worker *worker)
{
    int status = 0;
    if (worker->pid > 0) {
        kill(-worker->pid, SIGKILL);
        kill(worker->pid, SIGKILL);
        waitpid(worker->pid, &status, 0);
    }
    worker->pid = 0;
    return status;
}

static void append_output(struct sp_worker *worker, struct sp_error *error)
{
    drain_output(worker);
    while (worker->tail_length > 0 && worker->tail[worker->tail_length - 1] == '\n')
        worker->tail_length--;
    worker->tail[worker->tail_length] = '\0';
    if (worker->tail[0])
        sp_error_set(error, error->code, "%s\nThe driver's last output:\n%s", error->message,
                     worker->tail);
}

/* Appends the GL call that a dead worker was in, or had last made, if it has said. */
static void append_gl_call(const struct sp_worker *worker, struct sp_error *error)
{
    uint32_t call = (uint32_t)worker->progress->gl_call;
    if (call)
        sp_error_set(error, error->code, call & 1 ? "%s after %s had returned" : "%s in %s",
                     error->message, sp_gl_function_name((int)(call >> 1) - 1));
}

static void report_timeout(struct sp_worker *worker, struct sp_event *event)
{
    struct sp_error *error = &event->error;
    reap(worker);
    event->kind = SP_EVENT_TIMEOUT;
    /* A call that took only a small part of the time is not to blame. */
    if (worker->gl_call && worker->since_gl_call < worker->timeout / 2)
        sp_error_set(error, SP_EXIT_TARGET,
                     "the case did not end within %g s, of which it spent the last %.1f s",
                     worker->timeout, worker->since_gl_call);
    else
        sp_error_set(error, SP_EXIT_TARGET, "the driver made no progress for %g s",
                     worker->timeout);
    append_gl_call(worker, error);
    sp_error_set(error, error->code, "%s (--timeout sets the limit)", error->message);
    append_output(worker, error);
}

static void report_crash(struct sp_worker *worker, struct sp_event *event)
{
    /* The socket closes a moment before the exit status is there. */
    for (int i = 0; i < 2000 && !has_exited(worker); i++)
        poll(NULL, 0, 1);
    bool exited = has_exited(worker);
    int status = reap(worker);
    event->kind = SP_EVENT_CRASH;
    if (!exited)
        sp_error_set(&event->error, SP_EXIT_TARGET, "the driver broke its worker's connection");
    else if (WIFSIGNALED(status))
        sp_error_set(&event->error, SP_EXIT_TARGET, "the driver's process died of signal %d (%s)",
                     WTERMSIG(status), strsignal(WTERMSIG(status)));
    else
        sp_error_set(&event->error, SP_EXIT_TARGET, "the driver's process exited with status %d",
                     WEXITSTATUS(status));
    append_gl_call(worker, &event->error);
    append_output(worker, &event->error);
}

static void report_end(struct sp_worker *worker, struct sp_event *event)
{
    json_t *code = json_object_get(event->message.header, "code");
    event->kind = code ? SP_EVENT_ERROR : SP_EVENT_FINISHED;
    sp_error_set(&event->error, (enum sp_exit)json_integer_value(code), "%s",
                 sp_json_get_text(event->message.header, "message"));
    sp_message_free(&event->message);
    reap(worker);
    if (event->error.code == SP_EXIT_TARGET)
        append_output(worker, &event->error);
    else
        drain_output(worker);
}

static bool take_message(struct sp_worker *worker, bool exited, struct sp_event *event)
{
    enum sp_frame_kind kind = SP_FRAME_MESSAGE;
    enum sp_wire_state state =
        sp_wire_receive(worker->socket, false, &worker->reader, &kind, &event->message);
    if (state == SP_WIRE_PARTIAL && !exited)
        return false;
    worker->idle = 0;
    if (state != SP_WIRE_WHOLE)
        report_crash(worker, event);
    else if (kind == SP_FRAME_END)
        report_end(worker, event);
    else
        event->kind = SP_EVENT_MESSAGE;
    return true;
}

static void count_idle_time(struct sp_worker *worker, double waited)
{
    uint64_t beats = worker->progress->beats;
    worker->idle = beats != worker->beats || worker->progress->waiting ? 0 : worker->idle + waited;
    worker->beats = beats;
    uint64_t gl_call = worker->progress->gl_call;
    worker->since_gl_call = gl_call != worker->gl_call ? 0 : worker->since_gl_call + waited;
    worker->gl_call = gl_call;
}

static bool take_event(struct sp_worker *worker, bool readable, struct sp_event *event)
{
    /* Something that the driver started may hold the socket open after the worker is dead. */
    bool exited = !readable && has_exited(worker);
    if ((readable || exited) && take_message(worker, exited, event))
        return true;
    if (worker->timeout <= 0 || worker->idle < worker->timeout)
        return false;
    report_timeout(worker, event);
    return true;
}

static bool wait_one_tick(struct sp_worker *const *workers, size_t count, struct pollfd *polled,
                          struct sp_event *event)
{
    for (size_t i = 0; i < count; i++) {
        bool alive = workers[i] && workers[i]->pid > 0;
        polled[2 * i] = (struct pollfd){.fd = alive ? workers[i]->socket : -1, .events = POLLIN};
        polled[2 * i + 1] =
            (struct pollfd){.fd = alive ? workers[i]->output : -1, .events = POLLIN};
    }
    double start = sp_now();
    poll(polled, 2 * count, TICK_MILLISECONDS);
    /* A longer gap means that we were suspended, which is not the driver's doing. */
    double waited = sp_now() - start;
    if (waited > 1)
        waited = 1;

    bool found = false;
    for (size_t i = 0; i < count; i++) {
        struct sp_worker *worker = workers[i];
        if (polled[2 * i].fd < 0)
            continue;
        if (polled[2 * i + 1].revents)
            drain_output(worker);
        count_idle_time(worker, waited);
        if (!found && !interrupted && take_event(worker, polled[2 * i].revents != 0, event)) {
            found = true;
            event->index = i;
            event->position = worker->progress->position;
            event->detail = worker->progress->detail;
        }
    }
    return found;
}

void sp_worker_wait(struct sp_worker *const *workers, size_t count, struct sp_event *event)
{
    struct pollfd *polled = sp_alloc(2 * count, sizeof *polled);
    *event = (struct sp_event){.kind = SP_EVENT_INTERRUPT};
    while (!interrupted && !wait_one_tick(workers, count, polled, event)) {
    }
    if (event->kind == SP_EVENT_INTERRUPT)
        sp_error_set(&event->error, SP_EXIT_FAILURES, "interrupted (%s)", strsignal(interrupted));
    free(polled);
}

void sp_worker_stop(struct sp_worker *worker)
{
    if (!worker)
        return;
    reap(worker);
    close(worker->socket);
    close(worker->output);
    if (worker->progress != MAP_FAILED)
        munmap(worker->progress, sizeof *worker->progress);
    sp_wire_reader_free(&worker->reader);
    free(worker);
}

json_t *sp_worker_ask(const struct sp_spec *spec, const char *role, const json_t *job,
                      double timeout, struct sp_error *error)
{
    struct sp_worker *worker = sp_worker_start(spec, role, job, timeout, error);
    if (!worker)
        return NULL;
    struct sp_event event;
    sp_worker_wait(&worker, 1, &event);
    sp_worker_stop(worker);
    json_t *answer = json_incref(event.message.header);
    sp_message_free(&event.message);
    if (event.kind == SP_EVENT_FINISHED)
        sp_error_set(error, SP_EXIT_TARGET, "the worker ended without an answer");
    else if (!answer)
        *error = event.error;
    return answer;
}
