/* Programs with several threads. The threads take turns, so that every capture is the same. */
#include "../support/program.h"

#include <pthread.h>

enum { THREAD_COUNT = 2, TURN_COUNT = 6 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t turn_ended = PTHREAD_COND_INITIALIZER;
static int next_turn;
static void (*take_turn)(int turn);

static struct view views[THREAD_COUNT];
static GLuint texture;
static GLsync uploaded;

static void *take_turns(void *first)
{
    pthread_mutex_lock(&lock);
    for (int turn = *(int *)first; turn < TURN_COUNT; turn += THREAD_COUNT) {
        while (next_turn != turn)
            pthread_cond_wait(&turn_ended, &lock);
        take_turn(turn);
        next_turn++;
        pthread_cond_broadcast(&turn_ended);
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

/* The main thread takes the even turns, and a second thread the odd ones. */
static void alternate(void (*function)(int turn))
{
    pthread_t thread;
    take_turn = function;
    REQUIRE(!pthread_create(&thread, NULL, take_turns, &(int){1}));
    take_turns(&(int){0});
    pthread_join(thread, NULL);
}

static void borrow_context(int turn)
{
    make_current(views[0].window, &views[0].context);
    increment(turn);
    read_back(WIDTH, HEIGHT);
    release_current();
}

static void context_moves_between_threads(void)
{
    views[0] = start();
    clear(1);
    release_current();
    alternate(borrow_context);
}

/* Each context stays current on its own thread throughout. */
static void draw_own_window(int turn)
{
    struct view *view = &views[turn % THREAD_COUNT];
    if (turn < THREAD_COUNT) {
        make_current(view->window, &view->context);
        draw_scene(turn + 2);
        return;
    }
    increment(turn);
    read_back(turn % THREAD_COUNT ? 37 : 90, turn % THREAD_COUNT ? 75 : 50);
    if (turn >= TURN_COUNT - THREAD_COUNT) {
        winsys->swap(view->window);
        release_current();
    }
}

static void threads_with_own_windows(void)
{
    winsys->choose(default_config);
    views[0].window = winsys->open(90, 50);
    views[0].context = create_context(NULL);
    views[1].window = winsys->open(37, 75);
    views[1].context = create_context(NULL);
    alternate(draw_own_window);
}

static void load_or_draw(int turn)
{
    if (turn == 0) {
        clear(0);
    } else if (turn % THREAD_COUNT) {
        make_current(views[1].window, &views[1].context);
        texture = bind_new_texture();
        upload_stripes(turn + 2);
        uploaded = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
        glFlush();
        release_current();
    } else {
        glWaitSync(uploaded, 0, GL_TIMEOUT_IGNORED);
        glBindTexture(GL_TEXTURE_2D, texture);
        increment_through_texture();
        read_back(WIDTH, HEIGHT);
    }
}

/* The loader's context shares textures, and has a tiny window of its own. */
static void loader_thread(void)
{
    views[0] = start();
    views[1].window = winsys->open(2, 2);
    views[1].context = create_context(&views[0].context);
    alternate(load_or_draw);
}

/* Here it is made current on the window that the other thread is drawing to. */
static void loader_thread_on_same_window(void)
{
    views[0] = start();
    views[1].window = views[0].window;
    views[1].context = create_context(&views[0].context);
    alternate(load_or_draw);
}

const struct program thread_programs[] = {
    {"glx-context-moves-between-threads", ON_GLX_VISUAL, API_LEGACY, context_moves_between_threads},
    {"egl-context-moves-between-threads", ON_EGL_WINDOW, API_ES2, context_moves_between_threads},
    {"wgl-context-moves-between-threads", ON_WGL, API_LEGACY, context_moves_between_threads},
    {"glx-threads-with-own-windows", ON_GLX_CONFIG, API_CORE, threads_with_own_windows},
    {"egl-threads-with-own-pbuffers", ON_EGL_PBUFFER, API_ES3, threads_with_own_windows},
    {"egl-loader-thread", ON_EGL_WINDOW, API_ES3, loader_thread},
    {"wgl-loader-thread", ON_WGL_ARB, API_CORE, loader_thread},
    {"glx-loader-thread-on-same-window", ON_GLX_CONFIG, API_CORE, loader_thread_on_same_window},
    {0}};
