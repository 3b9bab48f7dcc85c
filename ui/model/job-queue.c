#include "model/job-queue.h"

typedef struct {
    MuxJobQueue *queue;
    const MuxJobClass *class;
    void *data;
    GError *error;
} Job;

struct MuxJobQueue {
    MuxMailbox *mailbox;
    GThread *thread;
    MuxBench *bench; /* only the queue's thread uses this member */

    /* Only the main thread uses the members below. */
    GQueue waiting, waiting_background;
    Job *running, *running_background;

    GMutex lock;
    GCond wake;
    GQueue started;
    bool stopping;
};

static void free_job(void *data)
{
    g_autofree Job *job = data;
    if (job->class->free)
        job->class->free(job->data);
    g_clear_error(&job->error);
}

static void start_job_from_queue(MuxJobQueue *queue, GQueue *waiting, Job **running)
{
    while (!*running && (*running = g_queue_pop_head(waiting))) {
        Job *job = *running;
        if (job->class->prepare && !job->class->prepare(job->data)) {
            free_job(g_steal_pointer(running));
            continue;
        }
        mux_mailbox_briefly_postpone_queued_calls(queue->mailbox);
        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue->lock);
        g_queue_push_tail(&queue->started, job);
        g_cond_signal(&queue->wake);
    }
}

/* Starts the next job. The user's jobs come before polls. To send a click sooner, a user's job
 * starts even before the main loop has handled the result of the last poll. */
static void start_next_job(MuxJobQueue *queue)
{
    start_job_from_queue(queue, &queue->waiting, &queue->running);
    if (!queue->running)
        start_job_from_queue(queue, &queue->waiting_background, &queue->running_background);
}

static void finish_job(void *target, void *data)
{
    Job *job = data;
    MuxJobQueue *queue = job->queue;
    job->class->done(job->data, job->error);
    if (job == queue->running)
        queue->running = NULL;
    else
        queue->running_background = NULL;
    start_next_job(queue);
}

static Job *wait_for_job(MuxJobQueue *queue)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&queue->lock);
    while (!queue->started.length && !queue->stopping)
        g_cond_wait(&queue->wake, &queue->lock);
    return g_queue_pop_head(&queue->started);
}

static void *run_jobs(void *data)
{
    MuxJobQueue *queue = data;
    for (Job *job; (job = wait_for_job(queue));) {
        if (queue->bench || job->class->needs_no_bench)
            job->class->run(job->data, queue->bench, &job->error);
        else
            mux_fail(&job->error, MUX_ERROR_NO_ADAPTER,
                     "No adapter is connected\nNothing was sent or changed.");
        mux_mailbox_post(queue->mailbox, finish_job, job, free_job);
        mux_mailbox_flush(queue->mailbox);
    }
    return NULL;
}

MuxJobQueue *mux_job_queue_new(MuxMailbox *mailbox)
{
    g_return_val_if_fail(mailbox, NULL);
    MuxJobQueue *queue = g_new0(MuxJobQueue, 1);
    queue->mailbox = mailbox;
    g_mutex_init(&queue->lock);
    g_cond_init(&queue->wake);
    queue->thread = g_thread_new("jobs", run_jobs, queue);
    return queue;
}

void mux_job_queue_free(MuxJobQueue *queue)
{
    g_return_if_fail(queue);
    g_queue_clear_full(&queue->waiting, free_job);
    g_queue_clear_full(&queue->waiting_background, free_job);
    g_mutex_lock(&queue->lock);
    queue->stopping = true;
    g_cond_signal(&queue->wake);
    g_mutex_unlock(&queue->lock);
    g_thread_join(queue->thread);
    g_mutex_clear(&queue->lock);
    g_cond_clear(&queue->wake);
    g_free(queue);
}

void mux_job_queue_push(MuxJobQueue *queue, const MuxJobClass *class, void *job)
{
    g_return_if_fail(queue && class && class->run && class->done);
    g_queue_push_tail(
        class->is_background ? &queue->waiting_background : &queue->waiting,
        g_memdup2(&(Job){ .queue = queue, .class = class, .data = job }, sizeof(Job)));
    start_next_job(queue);
}

bool mux_job_queue_is_idle(const MuxJobQueue *queue)
{
    g_return_val_if_fail(queue, true);
    return !queue->running && !queue->running_background;
}

void mux_job_queue_set_bench(MuxJobQueue *queue, MuxBench *bench)
{
    g_return_if_fail(queue);
    queue->bench = bench;
}
