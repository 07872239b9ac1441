#include "engine/formats/worlds/world_survey.h"

#include "engine/formats/model/map_pictures.h"
#include "engine/map/map_query.h"

enum { SURVEY_SIDE = 1025 };

#define ROOM 0.1 /* Of the relief, above it and below. */

static bool survey_data(Run *run, const Map *view, WorldSurvey *survey) {
  MapPart whole = map_part_whole(view), data;
  for (int i = 0; i < carried_data_count(view->carried); i++) {
    bool found = map_part_of_data(run, &whole, i, &data);
    map_release(data.map);
    if (!found) return false;
    survey->data_min[i] = data.min;
    survey->data_max[i] = data.max;
  }
  return true;
}

static bool survey_view(Run *run, const Map *view, WorldSurvey *survey) {
  double room = view->low < view->high ? ROOM * ((double)view->high - view->low) : 1;
  *survey = (WorldSurvey){.min = view->low - room, .max = view->high + room};
  Splat splat = {0};
  if (view->surface && !splat_find(run, view->surface, &splat)) return false;
  survey->has_bare_ground = view->surface && splat.count > view->surface->layer_count;
  if (!map_hash(run, view, &survey->key)) return false;
  key_add_key(&survey->key, view->key);
  return survey_data(run, view, survey);
}

bool world_survey(Run *run, World *world, WorldSurvey *survey) {
  Grid grid = world_grid(world, int_min(world_side(world), SURVEY_SIDE), true);
  const Map *view = world_make_tile(run, world, &grid, world_area_of(&grid));
  bool surveyed = view && survey_view(run, view, survey);
  map_release(view);
  return surveyed;
}
