/* Runs a reader on its own thread, so that parsing and emulation overlap. A few batches of steps go round
 * between the two, which keeps the memory constant. */
#include "formats/trace.h"

#include <pthread.h>
#include <stdlib.h>

/* Waking a thread is dear, so one that waits is woken when the ring is half full. */
enum { BATCHES = 16, BATCH_STEPS = 8192 };

typedef struct {
    vlcd_step steps[BATCH_STEPS];
    size_t count;
    double fraction;
} batch;

typedef struct {
    vlcd_trace *trace;
    vlcd_error *error;
    pthread_mutex_t lock;
    pthread_cond_t moved;
    size_t filled, drained;
    bool reader_done, read_well, sink_done;
    batch batches[BATCHES];
} pump;

static double progress_of(const vlcd_trace *trace)
{
    if (trace->total)
        return (double)trace->done / (double)trace->total;
    return trace->input && trace->input->file_size
               ? (double)trace->input->bytes_read / (double)trace->input->file_size
               : -1;
}

static void use_batch(pump *self)
{
    self->trace->next = self->batches[self->filled % BATCHES].steps;
    self->trace->end = self->trace->next + BATCH_STEPS;
}

static bool hand_over(vlcd_trace *trace)
{
    pump *self = trace->flush_context;
    batch *full = &self->batches[self->filled % BATCHES];
    full->count = (size_t)(trace->next - full->steps);
    full->fraction = progress_of(trace);
    pthread_mutex_lock(&self->lock);
    self->filled++;
    if (self->filled - self->drained == BATCHES / 2)
        pthread_cond_signal(&self->moved);
    while (self->filled - self->drained == BATCHES)
        pthread_cond_wait(&self->moved, &self->lock);
    bool wanted = !self->sink_done;
    pthread_mutex_unlock(&self->lock);
    use_batch(self);
    return wanted;
}

static void *read_all(void *context)
{
    pump *self = context;
    vlcd_trace *trace = self->trace;
    use_batch(self);
    self->read_well = trace->format->run(trace, self->error);
    if (self->read_well && !trace->stopped && trace->time != VLCD_NEVER)
        vlcd_trace_emit(trace);
    vlcd_trace_hole(trace, false);
    hand_over(trace);
    pthread_mutex_lock(&self->lock);
    self->reader_done = true;
    pthread_cond_signal(&self->moved);
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

static void drain(pump *self, vlcd_step_sink *sink, void *context)
{
    bool wanted = true;
    pthread_mutex_lock(&self->lock);
    while (self->drained < self->filled || !self->reader_done) {
        if (self->drained == self->filled) {
            pthread_cond_wait(&self->moved, &self->lock);
            continue;
        }
        pthread_mutex_unlock(&self->lock);
        const batch *next = &self->batches[self->drained % BATCHES];
        wanted = wanted && sink(context, next->steps, next->count, next->fraction);
        pthread_mutex_lock(&self->lock);
        self->drained++;
        self->sink_done = !wanted;
        if (self->filled - self->drained == BATCHES / 2)
            pthread_cond_signal(&self->moved);
    }
    pthread_mutex_unlock(&self->lock);
}

bool vlcd_trace_pump(vlcd_trace *trace, vlcd_step_sink *sink, void *context, vlcd_error *error)
{
    pump *self = calloc(1, sizeof *self);
    if (!self)
        return vlcd_fail(error, "%s: out of memory", trace->name);
    if (trace->input)
        vlcd_input_commit(trace->input);
    self->trace = trace;
    self->error = error;
    trace->flush = hand_over;
    trace->flush_context = self;
    /* Nothing is a step until a signal has a value. */
    trace->last = (vlcd_levels){(uint32_t)trace->high, (uint32_t)trace->unknown};
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->moved, NULL);
    pthread_t thread;
    if (pthread_create(&thread, NULL, read_all, self)) {
        vlcd_set_error(error, "%s: cannot start the thread that reads it", trace->name);
    } else {
        drain(self, sink, context);
        pthread_join(thread, NULL);
    }
    bool read_well = self->read_well;
    trace->facts->end = vlcd_min(trace->time, trace->until);
    pthread_cond_destroy(&self->moved);
    pthread_mutex_destroy(&self->lock);
    free(self);
    return read_well;
}
