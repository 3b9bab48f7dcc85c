/* A job queue: one thread, and the jobs that wait for it. All background work in the window uses
 * such a queue. The bench has one, and each model that reads or writes large files has its own.
 *
 * Waiting jobs stay on the main thread, and are passed to the queue's thread one at a time. So a
 * job can still be changed or dropped after the previous job's result is known. */
#pragma once

#include "bench/bench.h"
#include "model/mailbox.h"

typedef struct MuxJobQueue MuxJobQueue;

typedef struct {
    /* Optional. Called on the main thread, just before `run`. If it returns false, the job is
     * dropped. */
    bool (*prepare)(void *job);
    /* Does the job's work, on the queue's thread. It sets `error` on failure. */
    void (*run)(void *job, MuxBench *bench, GError **error);
    /* Called on the main thread when the job has ended, after all calls that `run` posted. `error`
     * is NULL if the job succeeded. */
    void (*done)(void *job, const GError *error);
    GDestroyNotify free; /* optional */
    bool is_background;  /* the job has low priority, and runs only when no other job is waiting */
    /* if true, the job also runs while no bench is open; otherwise it then fails */
    bool needs_no_bench;
} MuxJobClass;

/* Creates a queue. The jobs' results reach the main thread through `mailbox`, which must live as
 * long as the queue. Free the result. */
MuxJobQueue *mux_job_queue_new(MuxMailbox *mailbox);
/* Frees the queue. It waits for the running job, and drops the jobs that have not started. If a job
 * was running, free the queue's mailbox directly afterwards, so that its result is not delivered.
 * The queue's bench must have been unset. */
void mux_job_queue_free(MuxJobQueue *queue);

/* Takes `job`. */
void mux_job_queue_push(MuxJobQueue *queue, const MuxJobClass *class, void *job);
bool mux_job_queue_is_idle(const MuxJobQueue *queue);
/* Sets the bench that later jobs get. Call it from a job's `run`. The caller still owns the
 * bench. */
void mux_job_queue_set_bench(MuxJobQueue *queue, MuxBench *bench);
