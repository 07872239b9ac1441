/* When a round starts and shows its runs, on a clock that the tests turn. */
#include "bindings/program/view/round.h"
#include "tests/support/unit.h"

/* Times are in milliseconds. */
typedef struct Story {
  int first, full, second; /* How long each run takes. A draft of 0 would not help, and a negative one fails. */
  Change cause;
  bool over_draft;
  Change change; /* The next one. */
  int change_time;
  int known_time; /* When the size of the land is known. */
  int waited;
} Story;

/* Plays as the reload loop does: it looks only when something has happened, or the wait is over. */
static Phrase play(Story story) {
  static const char *const names[] = {[MOVE_START_FIRST] = "first",
                                      [MOVE_START_FULL] = "full",
                                      [MOVE_START_SECOND] = "second",
                                      [MOVE_SHOW] = "show",
                                      [MOVE_GIVE_UP] = "quit"};
  Round round = round_begin(0, story.cause ? story.cause : CHANGE_SAVE, story.waited / 1000.0, story.over_draft);
  Phrase told = {""};
  int draft_end = -1, full_end = -1;
  double due = 0;
  for (int time = 0; !round_is_over(&round) && time < 5000; time++) {
    if (time == draft_end) round_end_draft(&round, story.first > 0);
    if (time == full_end) {
      round_end(&round);
      text_append(told.text, sizeof told.text, "done %d ", time);
    }
    Situation now = {time / 1000.0 * (1 + 1e-9), time >= story.change_time ? story.change : CHANGE_NONE,
                     story.first && time >= story.known_time, story.second != 0};
    if (now.time < due && time != draft_end && time != story.change_time && time != story.known_time) continue;
    double wait;
    for (Move move; (move = round_next(&round, &now, &wait)) != MOVE_WAIT;) {
      text_append(told.text, sizeof told.text, "%s %d ", names[move], time);
      if (move == MOVE_START_FIRST) draft_end = time + (story.first < 0 ? -story.first : story.first);
      if (move == MOVE_START_SECOND) draft_end = time + story.second;
      if (move == MOVE_START_FULL) full_end = time + story.full;
    }
    due = now.time + wait - 1e-12;
  }
  return told;
}

#define CHECK_STORY(expected, ...)                                                                                     \
  (strcmp(play((Story){__VA_ARGS__}).text, expected " ") == 0                                                          \
       ? (void)0                                                                                                       \
       : unit_fail(__FILE__, __LINE__, "%s", play((Story){__VA_ARGS__}).text))

TEST(a_slow_edit_shows_a_draft_and_then_a_finer_one) {
  CHECK_STORY("first 0 full 30 show 70 second 180 show 380 done 2030", 30, 2000, 200);
  CHECK_STORY("first 0 full 30 show 70 done 170", 30, 140, 200);
  CHECK_STORY("first 0 full 30 show 70 second 180 done 330", 30, 300, 200);
}

TEST(a_cheap_edit_shows_no_draft) {
  CHECK_STORY("first 0 full 3 done 63", 3, 60, 200);
  CHECK_STORY("first 0 full 3 done 38", 3, 35, 200, CHANGE_DRAG, .change = CHANGE_DRAG, .change_time = 1);
  CHECK_STORY("first 0 full 80 done 90", 80, 10, 200);
}

TEST(the_wait_for_the_last_round_counts_toward_the_hold) {
  CHECK_STORY("first 0 full 20 show 45 done 120", 20, 100, .waited = 25);
  CHECK_STORY("first 0 full 3 done 13", 3, 10, .waited = 500);
}

TEST(a_small_land_gets_no_draft) { CHECK_STORY("full 0 done 900", 0, 900); }

TEST(the_first_run_gets_its_draft_once_the_size_is_known) {
  CHECK_STORY("full 0 first 5 show 70 done 900", 30, 900, .known_time = 5);
}

TEST(a_draft_that_fails_or_hangs_holds_up_nothing) {
  CHECK_STORY("first 0 full 20 done 920", -20, 900, 200);
  CHECK_STORY("first 0 full 100 done 110", 9000, 10, 200);
}

TEST(a_save_ends_a_round_at_once) {
  CHECK_STORY("first 0 quit 10", 30, 900, .change = CHANGE_SAVE, .change_time = 10);
  CHECK_STORY("first 0 full 30 quit 50", 30, 900, .change = CHANGE_SAVE, .change_time = 50);
}

TEST(a_drag_ends_a_round_once_it_has_shown_something) {
  CHECK_STORY("first 0 show 42 quit 42", 42, 900, 200, CHANGE_DRAG, .change = CHANGE_DRAG, .change_time = 5);
  CHECK_STORY("first 0 full 20 show 40 quit 40", 20, 900, 200, CHANGE_DRAG, .change = CHANGE_DRAG, .change_time = 5);
  CHECK_STORY("first 0 show 20 quit 20", 20, 900, 200, CHANGE_DRAG, true, CHANGE_DRAG, 5);
  CHECK_STORY("first 0 show 20 full 20 quit 99", 20, 900, 200, CHANGE_DRAG, true, CHANGE_DRAG, 99);
  CHECK_STORY("full 0 quit 400", 0, 900, 0, CHANGE_DRAG, false, CHANGE_DRAG, 5);
}
