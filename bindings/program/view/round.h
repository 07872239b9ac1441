/* A round: the runs that answer one change, and when each starts and shows. This only decides. It reads no clock and
 * runs nothing: the reload loop tells it what has happened, and does what it says.
 *
 * A draft goes first, with all cores. The true run follows, and has a moment to finish before the draft is shown, so
 * that a cheap edit never shows one. If it goes on for long, a finer draft runs beside it. */
#pragma once

#include <stdbool.h>

typedef enum Change {
  CHANGE_NONE,
  CHANGE_DRAG, /* More is about to come, so a round first shows something. */
  CHANGE_SAVE, /* Or any other, which makes the round worthless at once. */
} Change;

typedef enum Stage { STAGE_WAITING, STAGE_RUNNING, STAGE_READY /* A draft, to be shown. */, STAGE_OVER } Stage;

typedef struct Round {
  double start_time, full_time; /* The second is when the true run began. */
  double show_time;             /* A draft is held back until then. */
  Stage full, first, second;    /* The true run, and the two drafts. */
  bool has_shown;
} Round;

typedef enum Move { MOVE_WAIT, MOVE_START_FIRST, MOVE_START_FULL, MOVE_START_SECOND, MOVE_SHOW, MOVE_GIVE_UP } Move;

/* How things stand outside the round. */
typedef struct Situation {
  double time;
  Change change;                  /* Since it began. */
  bool first_helps, second_helps; /* The land is large enough for these drafts. */
} Situation;

/* `waited` is the time since the last save. `over_draft` says that a draft is on screen, so that the next one cannot
 * flicker. */
Round round_begin(double time, Change change, double waited, bool over_draft);

/* Takes the next move as made. For MOVE_WAIT it sets the seconds until there may be another, which may be infinite. */
Move round_next(Round *round, const Situation *now, double *wait);

void round_end_draft(Round *round, bool is_worth_showing);

/* The true run has ended, or is no longer wanted. No draft is then of use. */
static inline void round_end(Round *round) { round->full = round->first = round->second = STAGE_OVER; }

static inline bool round_is_over(const Round *round) { return round->full == STAGE_OVER; }
