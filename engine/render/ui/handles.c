#include "engine/render/ui/handles.h"

#include "engine/algorithms/geometry/spline_route.h"
#include "engine/render/ui/legend.h"

enum { MAX_STROKES = 6000, MAX_KNOBS = 2000, PIECES_ACROSS = 200 /* Of a line across the whole layout. */ };

/* In points. A leg needs some length for a small dot to fit between its handles. */
static const double KNOB_RADIUS = 5.5, DOT_RADIUS = 3, REACH = 10, LINE_WIDTH = 2.2, SHORTEST_LEG = 40;

/* A param's line, as `path` would draw it, in scratch. It has no joints if there are not two different places. */
static Route trace(const Handling *handling, const Param *param) {
  Route route = {0};
  RoutePlan plan = {&param->points, .piece = handling->stage->layout->size / PIECES_ACROSS};
  if (param->points.rows < 2 || !spline_route_trace(handling->run, &plan, &route)) return (Route){0};
  return route;
}

static double lift_of(const Stage *stage, const double *point) {
  return isnan(point[2]) ? 0 : point[2] - stage_ground(stage, point[0], point[1]);
}

/* Between two heights the grade is even. Otherwise the line follows the ground, and eases onto a point's height. */
static Joint joint_of_leg(const Stage *stage, const Param *param, const Route *route, int leg, int index) {
  const RouteStop *stops = route->stops + leg;
  const double *from = param_point(param, stops[0].point), *to = param_point(param, stops[1].point);
  double share = (double)(index - stops[0].joint) / (stops[1].joint - stops[0].joint);
  Joint joint = route->joints[index];
  joint.height = from[2] + share * (to[2] - from[2]);
  if (isnan(joint.height)) {
    double lift = (1 - share) * lift_of(stage, from) + share * lift_of(stage, to);
    joint.height = stage_ground(stage, joint.x, joint.z) + lift;
  }
  return joint;
}

static Vec3 place_of(const Stage *stage, const double *point) {
  return stage_place(stage, point[0], point[1], point[2]);
}

/* Fills in the spot. False if that is not in the picture. */
static bool locate(const Stage *stage, Vec3 place, Handle *handle) {
  return stage_project(stage, place, &handle->spot) && box_holds(stage->picture, handle->spot.x, handle->spot.y);
}

static bool knob_at(const Handling *handling, int index, int point, Handle *handle) {
  *handle = (Handle){index, point};
  memcpy(handle->position, param_point(&handling->model->params[index], point), sizeof handle->position);
  return locate(handling->stage, place_of(handling->stage, handle->position), handle);
}

static bool dot_at(const Handling *handling, int index, const Route *route, int leg, Handle *handle) {
  const Stage *stage = handling->stage;
  const Param *param = &handling->model->params[index];
  const RouteStop *stops = route->stops + leg;
  const double *from = param_point(param, stops[0].point), *to = param_point(param, stops[1].point);
  Spot start, end;
  stage_project(stage, place_of(stage, from), &start);
  stage_project(stage, place_of(stage, to), &end);
  if (spot_distance(start, end) < SHORTEST_LEG) return false;
  Joint middle = joint_of_leg(stage, param, route, leg, (stops[0].joint + stops[1].joint) / 2);
  *handle = (Handle){index, stops[1].point, true, {middle.x, middle.z, isnan(from[2] + to[2]) ? NAN : middle.height}};
  return locate(stage, stage_place(stage, middle.x, middle.z, middle.height), handle);
}

/* The nearest within reach so far. A point wins over a dot at the same distance, as it is offered first. */
typedef struct Search {
  Spot cursor;
  double distance;
  Handle *best;
} Search;

static void offer(Search *search, const Handle *handle) {
  double distance = spot_distance(search->cursor, handle->spot);
  if (distance >= search->distance) return;
  search->distance = distance;
  *search->best = *handle;
}

bool handles_find(const Handling *handling, Handle *handle) {
  Search search = {handling_cursor(handling), REACH, handle};
  for (int index = 0; !handling->hidden && index < handling->model->param_count; index++) {
    const Param *param = &handling->model->params[index];
    uint64_t mark = run_scratch_mark(handling->run);
    Route route = trace(handling, param);
    Handle each;
    for (int point = 0; point < param->points.rows; point++)
      if (knob_at(handling, index, point, &each)) offer(&search, &each);
    for (int leg = 0; leg < route.stop_count - 1; leg++)
      if (dot_at(handling, index, &route, leg, &each)) offer(&search, &each);
    run_scratch_rewind(handling->run, mark);
  }
  return search.distance < REACH;
}

typedef struct Painter {
  const Handling *handling;
  Overlay *overlay;
  int strokes, knobs; /* That may still be drawn. The overlay must keep room for the panel. */
} Painter;

static void add_line(Painter *painter, int index, const Route *route, uint32_t color) {
  const Stage *stage = painter->handling->stage;
  const Param *param = &painter->handling->model->params[index];
  Trail trail = {painter->overlay, stage, LINE_WIDTH, color, &painter->strokes};
  for (int leg = 0; leg < route->stop_count - 1; leg++)
    for (int i = route->stops[leg].joint + (leg > 0); i <= route->stops[leg + 1].joint; i++) {
      Joint joint = joint_of_leg(stage, param, route, leg, i);
      trail_add(&trail, stage_place(stage, joint.x, joint.z, joint.height), i == route->count - 1);
    }
  Handle dot;
  for (int leg = 0; leg < route->stop_count - 1 && painter->knobs > 0; leg++) {
    if (!dot_at(painter->handling, index, route, leg, &dot)) continue;
    overlay_disc(painter->overlay, dot.spot, DOT_RADIUS + 1, INK_CARD);
    overlay_disc(painter->overlay, dot.spot, DOT_RADIUS, color);
    painter->knobs--;
  }
}

/* A stem joins it to the ground. One that the land hides is hollow. */
static void add_knob(Painter *painter, const Handle *knob, uint32_t color) {
  const Stage *stage = painter->handling->stage;
  Vec3 place = place_of(stage, knob->position);
  Spot foot;
  if (stage_project(stage, stage_place(stage, knob->position[0], knob->position[1], NAN), &foot) &&
      spot_distance(foot, knob->spot) > KNOB_RADIUS) {
    Trail stem = {painter->overlay, stage, 1, color, &painter->strokes};
    trail_add(&stem, place, true);
    trail_add(&stem, stage_place(stage, knob->position[0], knob->position[1], NAN), true);
  }
  overlay_disc(painter->overlay, knob->spot, KNOB_RADIUS + 1.5, INK_CARD);
  overlay_disc(painter->overlay, knob->spot, KNOB_RADIUS, color);
  if (stage_hides(stage, place)) overlay_disc(painter->overlay, knob->spot, KNOB_RADIUS - 1.8, INK_CARD);
  painter->knobs--;
}

static void add_param(Painter *painter, int index) {
  const Handling *handling = painter->handling;
  const Param *param = &handling->model->params[index];
  uint32_t color = panel_line_color(handling->model, index);
  uint64_t mark = run_scratch_mark(handling->run);
  Route route = trace(handling, param);
  add_line(painter, index, &route, color);
  run_scratch_rewind(handling->run, mark);
  Handle knob;
  Spot last = {-INFINITY};
  for (int point = 0; point < param->points.rows && painter->knobs > 0; point++) {
    if (!knob_at(handling, index, point, &knob) || spot_distance(knob.spot, last) < KNOB_RADIUS) continue;
    add_knob(painter, &knob, color);
    last = knob.spot;
  }
}

/* The handle under the cursor, or in its grip, is larger and says what it is. */
static void add_highlight(const Handling *handling, Overlay *overlay, const Handle *handle) {
  const Param *param = &handling->model->params[handle->param];
  double radius = handle->is_new ? KNOB_RADIUS - 1 : KNOB_RADIUS + 1;
  overlay_disc(overlay, handle->spot, radius + 2, INK_TEXT);
  overlay_disc(overlay, handle->spot, radius, panel_line_color(handling->model, handle->param));
  Phrase name = param->type == PARAM_POINT ? text_phrase("%s", param->name)
                                           : text_phrase("%s[%d]", param->name, handle->point + 1);
  Phrase label = handle->is_new ? text_phrase("Add a point to %s", param->name)
                                : text_phrase("%s   %s", name.text, panel_point_text(handle->position).text);
  bool is_left = handle->spot.x < handling->stage->picture.width * 2 / 3;
  legend_label(overlay, handle->spot.x + (is_left ? REACH : -REACH), fmax(handle->spot.y - REACH, 3 * REACH),
               is_left ? ALIGN_LEFT : ALIGN_RIGHT, handling->stage->picture.width / 2, label.text);
}

static bool find_held(const Handling *handling, Handle *handle) {
  const Handle *held = &handling->handles->held;
  if (handling->handles->grip == GRIP_NONE || held->param >= handling->model->param_count) return false;
  if (held->point >= handling->model->params[held->param].points.rows) return false;
  return knob_at(handling, held->param, held->point, handle);
}

void handles_add(const Handling *handling, Overlay *overlay, bool can_hover) {
  if (handling->hidden) return;
  Painter painter = {handling, overlay, MAX_STROKES, MAX_KNOBS};
  for (int index = 0; index < handling->model->param_count; index++)
    if (param_has_points(&handling->model->params[index])) add_param(&painter, index);
  Handle handle = {0};
  bool is_lit = can_hover ? handles_find(handling, &handle) : find_held(handling, &handle);
  if (is_lit) add_highlight(handling, overlay, &handle);
}
