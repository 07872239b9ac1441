#include "engine/formats/contents.h"
#include "engine/formats/heightmap.h"
#include "engine/formats/target.h"

const Option heightmap_save_options[] = {
    {"range", OPTION_PAIR, "The heights that the lowest and highest value stand for.", .absent = "the map's own"}, {0}};

bool heightmap_check_save(Run *run, const char *path, const Value *options) {
  (void)options;
  return (format_by_extension(path) && format_by_extension(path)->write_heights) ||
         run_fail(run, "cannot write %s: unknown extension", path);
}

bool heightmap_save(Run *run, const Map *map, const char *path, const Value *options) {
  Region region = region_whole(map);
  if (options[0].given) region.min = options[0].vector[0], region.max = options[0].vector[1];
  Batch batch = {run};
  return batch_finish(&batch, heightmap_check_save(run, path, options) &&
                                  contents_add_heights(&batch, path, format_by_extension(path), &region));
}

const char *const target_names[] = {"unity", "unreal", "godot", "blender", NULL};

int target_side(Target target, int side) { return (void)target, side; }

char *target_write(Run *run, Target target, const Map *map, const char *folder, const char *name) {
  (void)map, (void)folder, (void)name;
  run_fail(run, "--for %s is not supported yet", target_names[target]);
  return NULL;
}
