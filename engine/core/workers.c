#include "engine/core/workers.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

struct Workers {
  int count;
  int started; /* Threads created so far. */
  int named;   /* Threads that have taken a worker number. */
  int inside;  /* Threads now in the task. */
  bool busy, closing;
  unsigned round;    /* Tells a new task from one that a thread has already done. */
  WorkersTask *task; /* NULL once the caller has run out of work. */
  void *job;
  pthread_mutex_t lock;
  pthread_cond_t offered, emptied;
  pthread_t threads[];
};

static void *serve(void *pool) {
  Workers *workers = pool;
  unsigned done = 0;
  pthread_mutex_lock(&workers->lock);
  int worker = ++workers->named;
  while (!workers->closing) {
    if (!workers->task || workers->round == done) {
      pthread_cond_wait(&workers->offered, &workers->lock);
      continue;
    }
    WorkersTask *task = workers->task;
    void *job = workers->job;
    done = workers->round;
    workers->inside++;
    pthread_mutex_unlock(&workers->lock);
    task(job, worker);
    pthread_mutex_lock(&workers->lock);
    if (--workers->inside == 0) pthread_cond_signal(&workers->emptied);
  }
  pthread_mutex_unlock(&workers->lock);
  return NULL;
}

Workers *workers_create(int count) {
  Workers *workers = calloc(1, sizeof *workers + (size_t)count * sizeof(pthread_t));
  if (!workers) return NULL;
  workers->count = count;
  pthread_mutex_init(&workers->lock, NULL);
  pthread_cond_init(&workers->offered, NULL);
  pthread_cond_init(&workers->emptied, NULL);
  return workers;
}

void workers_destroy(Workers *workers) {
  if (!workers) return;
  pthread_mutex_lock(&workers->lock);
  workers->closing = true;
  pthread_cond_broadcast(&workers->offered);
  pthread_mutex_unlock(&workers->lock);
  for (int i = 0; i < workers->started; i++) pthread_join(workers->threads[i], NULL);
  pthread_cond_destroy(&workers->offered);
  pthread_cond_destroy(&workers->emptied);
  pthread_mutex_destroy(&workers->lock);
  free(workers);
}

int workers_count(const Workers *workers) { return workers->count; }

/* A thread that the system refuses only makes the work slower. */
static bool offer(Workers *workers, WorkersTask *task, void *job) {
  pthread_mutex_lock(&workers->lock);
  bool offered = !workers->busy;
  if (offered) {
    while (workers->started < workers->count - 1 &&
           pthread_create(&workers->threads[workers->started], NULL, serve, workers) == 0)
      workers->started++;
    workers->busy = true;
    workers->task = task;
    workers->job = job;
    workers->round++;
    pthread_cond_broadcast(&workers->offered);
  }
  pthread_mutex_unlock(&workers->lock);
  return offered;
}

static void withdraw(Workers *workers) {
  pthread_mutex_lock(&workers->lock);
  workers->task = NULL;
  while (workers->inside > 0) pthread_cond_wait(&workers->emptied, &workers->lock);
  workers->busy = false;
  pthread_mutex_unlock(&workers->lock);
}

void workers_run(Workers *workers, WorkersTask *task, void *job) {
  bool shared = workers->count > 1 && offer(workers, task, job);
  task(job, 0);
  if (shared) withdraw(workers);
}
