#include "engine/render/ui/handles.h"
#include "engine/render/view/pick.h"

#include <stdlib.h>

static const double FARTHEST = 4; /* In layout sizes: how far one drag toward the horizon takes a point. */
static const double LEAST_FORESHORTENING = 0.5;

/* With no more digits than the picture tells apart, so that the recipe stays readable. */
static double rounded(double value, double grain) {
  double step = pow(10, floor(log10(grain)));
  return strtod(text_phrase("%.14g", step * round(value / step)).text, NULL) + 0.0;
}

static void ask(const Handling *handling, RequestType type, const Handle *handle) {
  Request request = {type, handle->param, .point = handle->point};
  memcpy(request.position, handle->position, sizeof request.position);
  requests_add(handling->requests, request);
}

static bool meet_ground(const Stage *stage, Spot spot, Vec3 *place) {
  Pick pick;
  if (!pick_ground(stage->layout, stage->camera->eye, stage_ray(stage, spot), &pick)) return false;
  *place = pick.position;
  return true;
}

/* Where the ray through a spot is level with `from`. Past the horizon it stops far off in that direction. */
static Vec3 meet_level(const Stage *stage, Spot spot, Vec3 from) {
  Vec3 eye = stage->camera->eye, way = stage_ray(stage, spot);
  double farthest = (vec3_length(vec3_sub(from, eye)) + FARTHEST * stage->layout->size) / vec3_length(way);
  double distance = (from.y - eye.y) / way.y;
  return vec3_along(eye, way, distance > 0 ? fmin(distance, farthest) : farthest);
}

static void set_place(const Stage *stage, Vec3 place, Handle *handle) {
  double grain = stage_grain(stage, place);
  handle->position[0] = rounded(place.x - stage->origin.x, grain);
  handle->position[1] = rounded(place.z - stage->origin.z, grain);
}

/* A point on the ground follows the land under the cursor, unless that is a hill in front of it. */
static void take_hold(const Handling *handling, const Handle *handle, bool raises) {
  Handles *handles = handling->handles;
  const double *point = handle->position;
  Vec3 place = stage_place(handling->stage, point[0], point[1], point[2]);
  *handles =
      (Handles){.grip = GRIP_LEVEL, .held = *handle, .held_place = place, .pressed_at = handling_cursor(handling)};
  stage_project(handling->stage, place, &handles->held.spot);
  if (raises) handles->grip = GRIP_HEIGHT;
  else if (isnan(point[2]) && !stage_hides(handling->stage, place)) handles->grip = GRIP_GROUND;
  handling->panel->chosen_line = handle->param + 1;
}

static void add_point(const Handling *handling, Handle *handle) {
  const Stage *stage = handling->stage;
  Vec3 place = stage_place(stage, handle->position[0], handle->position[1], handle->position[2]);
  set_place(stage, place, handle);
  if (!isnan(handle->position[2]))
    handle->position[2] = rounded(handle->position[2], stage_grain(stage, place) / stage->gain);
  ask(handling, REQUEST_ADD_POINT, handle);
}

/* Makes `handle` a new point at the end of a list that is nearer to it than `*nearest`, with that end's height. */
static void try_ends(const Param *param, int index, Handle *handle, double *nearest) {
  int count = param->points.rows;
  if (count == 0 && isinf(*nearest)) handle->param = index;
  for (int end = count > 1 ? 0 : 1; count > 0 && end <= 1; end++) {
    const double *point = param_point(param, end * (count - 1));
    double distance = hypot(point[0] - handle->position[0], point[1] - handle->position[1]);
    if (distance >= *nearest) continue;
    *nearest = distance;
    handle->param = index;
    handle->point = end * count;
    handle->position[2] = point[2];
  }
}

/* A new point on the land under the cursor, for the line that was last worked on, or else for the nearest. */
static bool find_extension(const Handling *handling, Handle *handle) {
  const PanelModel *model = handling->model;
  const Stage *stage = handling->stage;
  Vec3 place;
  if (handling->hidden || !meet_ground(stage, handling_cursor(handling), &place)) return false;
  *handle = (Handle){-1, 0, true, {place.x - stage->origin.x, place.z - stage->origin.z, NAN}};
  int chosen = handling->panel->chosen_line - 1;
  bool has_chosen = chosen >= 0 && chosen < model->param_count && model->params[chosen].type == PARAM_POINTS;
  double nearest = INFINITY;
  for (int i = 0; i < model->param_count; i++)
    if (model->params[i].type == PARAM_POINTS && (!has_chosen || i == chosen))
      try_ends(&model->params[i], i, handle, &nearest);
  return handle->param >= 0;
}

bool handles_press(const Handling *handling, bool shifted) {
  Handle handle = {0};
  bool is_found = handles_find(handling, &handle);
  if (!is_found && !(shifted && find_extension(handling, &handle))) return false;
  bool raises = shifted && is_found;
  /* A lone {x, z} is a center or the like, which takes no third number. */
  if (raises && handling->model->params[handle.param].type == PARAM_POINT && isnan(handle.position[2])) {
    handling->handles->refusal = "This point has no height to change: its default is {x, z}";
    return true;
  }
  if (handle.is_new) add_point(handling, &handle);
  take_hold(handling, &handle, raises);
  return true;
}

void handles_delete(const Handling *handling) {
  Handle handle = {0};
  if (!handles_find(handling, &handle) || handle.is_new) return;
  const Param *param = &handling->model->params[handle.param];
  if (param->type == PARAM_POINT) handling->handles->refusal = "This param is one point, which cannot be deleted";
  else if (param->points.rows <= 2 && param->initial_points.rows >= 2)
    handling->handles->refusal = "A line needs two points";
  else ask(handling, REQUEST_DELETE_POINT, &handle);
}

/* The handle keeps pace with the cursor, or from steeply above moves as it would when seen from the side. */
static void raise_to(const Stage *stage, Vec3 from, Spot spot, Handle *handle) {
  double grain = stage_grain(stage, from), slope = (stage->picture.height / 2 - spot.y) / stage->focus;
  double foreshortening = fmax(stage->axes.up.y - slope * stage->axes.forward.y, LEAST_FORESHORTENING);
  double height = from.y + (handle->spot.y - spot.y) * grain / foreshortening;
  handle->position[2] = rounded((height - stage->origin.y) / stage->gain, grain / stage->gain);
}

void handles_drag(const Handling *handling) {
  Handles *handles = handling->handles;
  const Stage *stage = handling->stage;
  Spot cursor = handling_cursor(handling);
  handles->has_moved |= spot_distance(cursor, handles->pressed_at) >= HANDLES_SLACK;
  if (handles->grip == GRIP_NONE || !handles->has_moved || handling->hidden) return;
  Handle moved = handles->held;
  Spot spot = {moved.spot.x + cursor.x - handles->pressed_at.x, moved.spot.y + cursor.y - handles->pressed_at.y};
  if (handles->grip == GRIP_HEIGHT) {
    raise_to(stage, handles->held_place, spot, &moved);
  } else {
    Vec3 place = meet_level(stage, spot, handles->held_place);
    if (handles->grip == GRIP_GROUND) meet_ground(stage, spot, &place);
    set_place(stage, place, &moved);
  }
  ask(handling, REQUEST_MOVE_POINT, &moved);
}
