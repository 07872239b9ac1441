#include "engine/formats/worlds/world_writer.h"

#include "engine/base/path.h"
#include "engine/base/text.h"
#include "engine/formats/worlds/tile_record.h"
#include "engine/platform/clock.h"

enum { SAMPLE_SIDE = 257, MOST_SAMPLES = 5, TILES_TO_A_SAMPLE = 16 };

/* The outputs that share a grid and a tiling. */
typedef struct Pass {
  Run *run;
  World *world;
  const WorldWriting *writing;
  const WorldSurvey *survey;
  const WorldOutput *outputs;
  int output_count;
  Grid grid;
  int *missing, missing_count;
  uint64_t stale_bytes;
} Pass;

static Key key_of(const Pass *pass, const WorldOutput *output) {
  Key key = pass->writing->key;
  const int numbers[] = {pass->grid.cols, pass->grid.rows, output->tiling.across, output->tiling.down,
                         output->tiling.overlap};
  key_add_key(&key, pass->survey->key);
  key_add_key(&key, output->key);
  key_add(&key, numbers, sizeof numbers);
  return key;
}

static bool add_tile(const Pass *pass, const WorldOutput *output, Batch *batch, const Map *map, WorldTile tile) {
  const Whole *whole = &map->grid.whole;
  WorldArea area = tile.area;
  tile.part =
      (MapPart){map,       area.col - whole->col,    area.row - whole->row,    area.cols,
                area.rows, .min = pass->survey->min, .max = pass->survey->max, .overlap = output->tiling.overlap};
  uint64_t mark = run_scratch_mark(pass->run);
  bool added = output->add_tile(output, pass->survey, batch, tile);
  run_scratch_rewind(pass->run, mark);
  return added;
}

static bool write_tile(const Pass *pass, int index) {
  WorldTile tile = {.x = index % pass->outputs->tiling.across, .z = index / pass->outputs->tiling.across};
  tile.area = world_output_area(pass->outputs, tile.x, tile.z);
  const Map *map = world_make_tile(pass->run, pass->world, &pass->grid, tile.area);
  bool ok = map != NULL;
  for (const WorldOutput *output = pass->outputs; ok && output < pass->outputs + pass->output_count; output++) {
    if (tile_record_is_done(output, key_of(pass, output), index, &(uint64_t){0})) continue;
    Batch batch = {pass->run};
    ok = tile_record_finish(output, key_of(pass, output), index, &batch, add_tile(pass, output, &batch, map, tile));
  }
  map_release(map);
  return ok;
}

static bool find_missing(Pass *pass) {
  int total = tiling_count(pass->outputs->tiling);
  pass->missing = run_scratch(pass->run, (size_t)total, sizeof *pass->missing);
  if (!pass->missing) return false;
  for (int index = 0; index < total; index++) {
    bool done = true;
    for (int i = 0; i < pass->output_count; i++)
      done &= tile_record_is_done(&pass->outputs[i], key_of(pass, &pass->outputs[i]), index, &pass->stale_bytes);
    if (!done) pass->missing[pass->missing_count++] = index;
    if (!run_progress(pass->run, 0)) return false;
  }
  return true;
}

/* Adds the bytes to a sample that a piece of a missing tile comes to. Most formats compress, so only writing tells. */
static bool weigh_sample(const Pass *pass, int index, double *bytes) {
  WorldTile tile = {
      .x = index % pass->outputs->tiling.across, .z = index / pass->outputs->tiling.across, .is_sample = true};
  tile.area = world_output_area(pass->outputs, tile.x, tile.z);
  tile.area.cols = int_min(tile.area.cols, SAMPLE_SIDE);
  tile.area.rows = int_min(tile.area.rows, SAMPLE_SIDE);
  const Map *map = world_make_tile(pass->run, pass->world, &pass->grid, tile.area);
  Batch batch = {pass->run};
  bool ok = map != NULL;
  for (int i = 0; ok && i < pass->output_count; i++) ok = add_tile(pass, &pass->outputs[i], &batch, map, tile);
  *bytes += (double)batch.bytes / tile.area.cols / tile.area.rows;
  batch_finish(&batch, false);
  map_release(map);
  return ok;
}

static bool check_disk(const Pass *pass) {
  int count = int_min(pass->missing_count / TILES_TO_A_SAMPLE + 1, MOST_SAMPLES);
  double bytes = 0;
  if (pass->missing_count < 2) return true;
  for (int i = 0; i < count; i++) /* The odd share spreads them over the columns too. */
    if (!weigh_sample(pass, pass->missing[(int)((i + 0.382) / count * pass->missing_count)], &bytes)) return false;
  WorldArea area = world_output_area(pass->outputs, 0, 0);
  double needed = bytes / count * area.cols * area.rows * pass->missing_count - (double)pass->stale_bytes;
  Path folder = path_folder(pass->outputs->path);
  double room = (double)platform_free_space(folder.text);
  if (needed <= room) return true;
  return run_fail(pass->run, "cannot write %s: its %d tiles need about %s, and the disk has %s free",
                  pass->outputs->path, pass->missing_count, text_bytes(needed).text, text_bytes(room).text);
}

static bool deal(const Pass *pass, int turn, int *tile, int *written) {
  const Dealer *dealer = pass->writing->dealer;
  if (dealer) return dealer->next(dealer->context, pass->run, tile, written);
  *tile = turn < pass->missing_count ? pass->missing[turn] : DEALER_NO_TILE;
  *written = turn;
  return true;
}

static bool write_tiles(const Pass *pass, bool leads) {
  const WorldWriting *writing = pass->writing;
  int total = tiling_count(pass->outputs->tiling), tile;
  WorldProgress progress = {pass->outputs->path, total, total - pass->missing_count};
  double start = platform_seconds();
  for (int turn = 0; deal(pass, turn, &tile, &progress.written); turn++) {
    double pace = turn > 0 ? (platform_seconds() - start) / int_max(progress.written, 1) : -1;
    progress.seconds_left = pace * (pass->missing_count - progress.written);
    if (leads) writing->report(writing->context, &progress);
    if (tile == DEALER_NO_TILE) return true;
    if (!write_tile(pass, tile)) return false;
  }
  return false;
}

static bool finish(const Pass *pass) {
  Batch batch = {pass->run};
  bool ok = true;
  for (const WorldOutput *output = pass->outputs; ok && output < pass->outputs + pass->output_count; output++)
    ok = !output->finish || output->finish(output, pass->survey, &batch);
  return batch_finish(&batch, ok);
}

static bool take_pass(Pass *pass) {
  const Dealer *dealer = pass->writing->dealer;
  bool leads = !dealer || dealer->leads;
  Key key = {0};
  for (int i = 0; i < pass->output_count; i++) {
    pass->grid.whole.bare &= pass->outputs[i].grid.whole.bare;
    key_add_key(&key, key_of(pass, &pass->outputs[i]));
  }
  if (leads && (!find_missing(pass) || !check_disk(pass))) return false;
  if (dealer && !dealer->begin(dealer->context, pass->run, key, pass->missing, pass->missing_count)) return false;
  return write_tiles(pass, leads) && (!leads || finish(pass));
}

static bool share_tiles(const WorldOutput *a, const WorldOutput *b) {
  return grid_same_size(&a->grid, &b->grid) && grid_same_ground(&a->grid, &b->grid) &&
         a->tiling.across == b->tiling.across && a->tiling.down == b->tiling.down &&
         a->tiling.overlap == b->tiling.overlap;
}

/* Moves those that share the first one's tiles up to it, and counts them. */
static int gather(WorldOutput *outputs, int count) {
  int gathered = 1;
  for (int i = 1; i < count; i++) {
    if (!share_tiles(outputs, &outputs[i])) continue;
    WorldOutput other = outputs[gathered];
    outputs[gathered++] = outputs[i];
    if (i >= gathered) outputs[i] = other;
  }
  return gathered;
}

bool world_write(Run *run, World *world, WorldOutput *outputs, int count, const WorldWriting *writing) {
  WorldSurvey survey;
  if (count == 0) return true;
  if (!world_survey(run, world, &survey)) return false;
  for (int first = 0; first < count;) {
    Pass pass = {
        run, world, writing, &survey, outputs + first, gather(outputs + first, count - first), outputs[first].grid};
    uint64_t mark = run_scratch_mark(run);
    bool taken = take_pass(&pass);
    run_scratch_rewind(run, mark);
    if (!taken) return false;
    first += pass.output_count;
  }
  return true;
}
