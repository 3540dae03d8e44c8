#include "trace/source.h"

#include "base/memory.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

enum { RING_SIZE = 4 };

struct source {
    struct codec *codec;
    const char *container;
    struct chunk ring[RING_SIZE];
    enum codec_status statuses[RING_SIZE];
    struct sp_error error; /* of the last chunk */
    bool threaded;
    pthread_t thread;
    pthread_mutex_t lock; /* guards what follows */
    pthread_cond_t changed;
    size_t made, taken; /* chunk `taken - 1` is in use by the reader */
    bool closing;
};

static enum codec_status make_chunk(struct source *source, size_t number)
{
    size_t slot = number % RING_SIZE;
    source->statuses[slot] = codec_next(source->codec, &source->ring[slot], &source->error);
    return source->statuses[slot];
}

static void *decompress_ahead(void *argument)
{
    struct source *source = argument;
    enum codec_status status = CODEC_MORE;
    pthread_mutex_lock(&source->lock);
    while (status == CODEC_MORE && !source->closing) {
        if (source->made - source->taken >= RING_SIZE - 1) {
            pthread_cond_wait(&source->changed, &source->lock);
            continue;
        }
        size_t number = source->made;
        pthread_mutex_unlock(&source->lock);
        status = make_chunk(source, number);
        pthread_mutex_lock(&source->lock);
        source->made++;
        pthread_cond_signal(&source->changed);
    }
    pthread_mutex_unlock(&source->lock);
    return NULL;
}

/* Takes over the codec, which is NULL if it could not be opened. */
static struct source *start(struct codec *codec)
{
    if (!codec)
        return NULL;
    struct source *source = sp_alloc(1, sizeof *source);
    source->codec = codec;
    pthread_mutex_init(&source->lock, NULL);
    pthread_cond_init(&source->changed, NULL);
    bool more = make_chunk(source, source->made++) == CODEC_MORE;
    source->container = codec_name(codec);
    if (more) {
        /* Signals are for the main thread. Without a second thread, that one does the work. */
        sigset_t all, before;
        sigfillset(&all);
        pthread_sigmask(SIG_SETMASK, &all, &before);
        source->threaded = pthread_create(&source->thread, NULL, decompress_ahead, source) == 0;
        pthread_sigmask(SIG_SETMASK, &before, NULL);
    }
    return source;
}

struct source *source_open(FILE *file, const struct limits *limits, struct sp_error *error)
{
    return start(codec_open(file, limits, error));
}

struct source *source_open_trace(FILE *file, const struct limits *limits, struct sp_error *error)
{
    return start(codec_open_trace(file, limits, error));
}

void source_close(struct source *source)
{
    if (!source)
        return;
    if (source->threaded) {
        pthread_mutex_lock(&source->lock);
        source->closing = true;
        pthread_cond_signal(&source->changed);
        pthread_mutex_unlock(&source->lock);
        pthread_join(source->thread, NULL);
    }
    pthread_cond_destroy(&source->changed);
    pthread_mutex_destroy(&source->lock);
    for (int i = 0; i < RING_SIZE; i++)
        free(source->ring[i].bytes);
    codec_close(source->codec);
    free(source);
}

const char *source_container(const struct source *source)
{
    return source->container;
}

const char *source_wrappers(const struct source *source)
{
    return codec_wrappers(source->codec);
}

enum codec_status source_next(struct source *source, const struct chunk **chunk,
                              struct sp_error *error)
{
    pthread_mutex_lock(&source->lock);
    while (source->made == source->taken) {
        if (source->threaded)
            pthread_cond_wait(&source->changed, &source->lock);
        else
            make_chunk(source, source->made++);
    }
    size_t slot = source->taken++ % RING_SIZE;
    pthread_cond_signal(&source->changed);
    pthread_mutex_unlock(&source->lock);
    *chunk = &source->ring[slot];
    if (source->statuses[slot] == CODEC_FAILED)
        *error = source->error;
    return source->statuses[slot];
}
