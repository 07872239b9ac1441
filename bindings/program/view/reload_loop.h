/* The reload loop. On a thread of its own it watches the recipe's files, starts and cancels runs, and leaves their
 * outcomes for the window to take. It knows nothing of windows, and never waits for one. */
#pragma once

#include "bindings/program/view/world_stream.h"

typedef struct ReloadLoop ReloadLoop;

/* What made an outcome. */
typedef struct Origin {
  Inputs inputs;
  uint64_t revision; /* The number of changes, to the inputs or to a watched file, before its run began. */
  int draft_side;    /* Of a draft: a quick run on a coarse grid, which may give other land. 0 for the true run. */
} Origin;

/* Starts the first run. `wake` is called, from the loop's thread, whenever there is news. NULL, with the error set,
 * if the system refuses. */
ReloadLoop *reload_loop_start(Host *host, Run *run, Cache *cache, void (*wake)(void *context), void *context);

/* Cancels what is running, and frees everything. */
void reload_loop_stop(ReloadLoop *live);

/* Runs the recipe again with these inputs. With `dragging`, more is about to come: the round under way
 * then shows something first, so that the land follows a slider. */
void reload_loop_rerun(ReloadLoop *live, const Inputs *inputs, bool dragging);

/* Whether nothing has changed since a run began. */
bool reload_loop_is_current(ReloadLoop *live, const Origin *origin);

/* Takes these inputs for the next run without starting one: they lack only settings that had no effect. */
void reload_loop_forget_settings(ReloadLoop *live, const Inputs *inputs);

/* Writes the saves that an outcome holds back. False if an export is still under way, or without memory. */
bool reload_loop_export(ReloadLoop *live, const Outcome *outcome, const Inputs *inputs);

/* Says where the world on screen is to be refined. */
void reload_loop_aim(ReloadLoop *live, Focus focus);

typedef struct ReloadNews {
  bool has_outcome;
  Outcome outcome; /* The taker frees it. */
  Origin origin;
  bool has_world; /* Its scene shows one, which waits for reload_loop_aim. */
  StreamNews world;
  bool running; /* The recipe, or an export. */
  Phrase step;
  float progress;
  Phrase notice; /* How an export ended, or empty. */
} ReloadNews;

void reload_loop_take_news(ReloadLoop *live, ReloadNews *news);
