#include "bindings/program/view/round.h"

#include <math.h>

/* No draft is shown sooner after a save, however long it took to stop the last round. */
static const double HOLD_AFTER_SAVE = 0.07;

/* From the start of a round: */
static const double HOLD_IN_DRAG = 0.04; /* the same in a drag, where the next value may be waiting; */
static const double DRAFT_LEAD = 0.1;    /* the true run waits no longer for a draft; */
static const double DRAG_PATIENCE = 0.4; /* and a slider's next value waits no longer for a picture. */

/* From the start of the true run: */
static const double LEAST_HOLD =
    0.015; /* enough for cached steps, however long the draft took, unless a value waits; */
static const double SECOND_DELAY = 0.15; /* by now it is a long one. */

Round round_begin(double time, Change change, double waited, bool over_draft) {
  double hold = change == CHANGE_DRAG ? HOLD_IN_DRAG : HOLD_AFTER_SAVE - waited;
  return (Round){.start_time = time, .show_time = over_draft ? -INFINITY : time + hold};
}

/* Whether that time has come. If not, the wait ends no later. */
static bool is_due(double time, const Situation *now, double *wait) {
  if (now->time < time) *wait = fmin(*wait, time - now->time);
  return now->time >= time;
}

static bool may_show(const Round *round, const Situation *now, double *wait) {
  if (round->show_time == -INFINITY) return true;
  if (now->change) return is_due(round->show_time, now, wait);
  return round->full == STAGE_RUNNING && is_due(fmax(round->show_time, round->full_time + LEAST_HOLD), now, wait);
}

static bool must_give_up(const Round *round, const Situation *now, double *wait) {
  if (now->change != CHANGE_DRAG) return now->change == CHANGE_SAVE;
  return round->has_shown || is_due(round->start_time + DRAG_PATIENCE, now, wait);
}

Move round_next(Round *round, const Situation *now, double *wait) {
  *wait = INFINITY;
  if (round_is_over(round)) return MOVE_WAIT;
  if (must_give_up(round, now, wait)) {
    round_end(round);
    return MOVE_GIVE_UP;
  }
  Stage *draft = round->first == STAGE_OVER ? &round->second : &round->first;
  if (*draft == STAGE_READY && may_show(round, now, wait)) {
    *draft = STAGE_OVER;
    round->has_shown = true;
    return MOVE_SHOW;
  }
  if (round->first == STAGE_WAITING && now->first_helps) {
    round->first = STAGE_RUNNING;
    return MOVE_START_FIRST;
  }
  if (round->full == STAGE_WAITING &&
      (round->first != STAGE_RUNNING || is_due(round->start_time + DRAFT_LEAD, now, wait))) {
    round->full = STAGE_RUNNING;
    round->full_time = now->time;
    return MOVE_START_FULL;
  }
  if (round->has_shown && round->second == STAGE_WAITING && now->second_helps &&
      is_due(round->full_time + SECOND_DELAY, now, wait)) {
    round->second = STAGE_RUNNING;
    return MOVE_START_SECOND;
  }
  return MOVE_WAIT;
}

void round_end_draft(Round *round, bool is_worth_showing) {
  Stage *draft = round->first == STAGE_RUNNING ? &round->first : &round->second;
  if (*draft == STAGE_RUNNING) *draft = is_worth_showing ? STAGE_READY : STAGE_OVER;
}
