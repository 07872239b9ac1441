/* Refines the world on screen around the camera. Tiles can be made only while their recipe runs, so it runs that once
 * more, from the cache, and keeps it alive on a task of its own. All but world_stream_aim and world_stream_take_news
 * belong to the reload loop's thread. */
#pragma once

#include "bindings/program/shared/host.h"
#include "engine/scene/rings.h"

typedef struct StreamNews {
  const Scene *scene; /* With newer rings, or NULL. The taker releases it. */
  bool is_refining;
  Phrase error; /* Why it has given up, or empty. */
} StreamNews;

/* Zero but for the first four. */
typedef struct WorldStream {
  Host *host;
  Cache *cache;
  void (*wake)(void *context);
  void *context;

  Task task;
  Inputs inputs, next_inputs;
  bool is_wanted; /* A task is to start with `next_inputs`. */
  Rings rings;    /* The task's, while there is one. */

  Lock lock; /* Guards all below. */
  Condition moved;
  bool has_focus, has_moved;
  Focus focus;
  const Scene *latest; /* That it has made. */
  StreamNews news;
} WorldStream;

/* Ends the work on the last outcome, and turns to this good one. `inputs` is NULL unless it has a world to refine. If
 * its base is the same, its scene gets the old rings for now, so that the land does not flash. */
void world_stream_follow(WorldStream *stream, Outcome *outcome, const Inputs *inputs);

/* Starts and collects the task. */
void world_stream_tend(WorldStream *stream);

/* Stops it if it is taking the cores from an edit. One at rest goes on following the camera, should the edit fail. */
void world_stream_give_way(WorldStream *stream);

void world_stream_stop(WorldStream *stream);
void world_stream_free(WorldStream *stream); /* Once the task is collected. */

void world_stream_aim(WorldStream *stream, Focus focus);
StreamNews world_stream_take_news(WorldStream *stream);
