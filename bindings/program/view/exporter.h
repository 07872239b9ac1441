/* Writes the saves that a run held back, on a task of its own. The reload loop's lock guards it. */
#pragma once

#include "bindings/program/shared/host.h"

/* Zero but for the first two. */
typedef struct Exporter {
  Host *host;
  Cache *cache;

  Task task;
  bool is_wanted; /* A task is to start. */
  Outcome saves;
  Inputs inputs;
  Phrase notice; /* How the last one ended. */
} Exporter;

/* Takes the saves of an outcome, which came from these inputs. False if it is still busy, or without memory. */
bool exporter_order(Exporter *exporter, const Outcome *outcome, const Inputs *inputs);

/* Starts and collects the task. True, once, when there is a new notice. */
bool exporter_tend(Exporter *exporter);

static inline bool exporter_is_busy(const Exporter *exporter) { return exporter->is_wanted || exporter->task.started; }

void exporter_free(Exporter *exporter); /* Once the task is collected. */
