#include "engine/base/random.h"
#include "engine/formats/engine_export.h"
#include "engine/formats/formats.h"
#include "engine/formats/io/deflate.h"
#include "engine/formats/io/number_text.h"
#include "tests/support/unit.h"

#include <dirent.h>
#include <libdeflate.h>
#include <stdlib.h>

TEST(printed_floats_read_back_exactly) {
  Random random = {1};
  for (int i = 0; i < 100000; i++) {
    float value = i % 2 ? fmath_from_bits((int32_t)random_bits(&random)) : (float)(1000 * random_normal(&random));
    if (!isfinite(value)) continue;
    char text[NUMBER_LONGEST + 1] = "", *end = number_print(text, value);
    double parsed;
    CHECK(number_parse((Text){text, end}, '.', &parsed) && parsed == strtod(text, NULL));
    CHECK(fmath_bits((float)parsed) == fmath_bits(value));
  }
}

TEST(a_number_is_read_up_to_the_longest_word_and_no_further) {
  char digits[402] = "";
  memset(digits, '0', sizeof digits - 2);
  digits[399] = '7';
  double number;
  CHECK(number_parse(text_of(digits), '.', &number) && number == 7);
  digits[400] = '0';
  CHECK(!number_parse(text_of(digits), '.', &number));
}

/* Counts that halve from byte to byte would give codes beyond the longest, and the runs have every length. */
TEST(libdeflate_unpacks_what_deflate_piece_packs) {
  enum { COUNT = 300000, SPLIT = 7 };
  uint8_t *bytes = run_scratch(run, COUNT, 1), *back = run_scratch(run, COUNT, 1);
  uint8_t *packed = run_scratch(run, 2, deflate_bound(COUNT));
  Random random = {2};
  for (int i = 0; i < COUNT; i++) bytes[i] = (uint8_t)(__builtin_ctzll(random_bits(&random) | 1u << 30) * 8 + i % 3);
  for (int length = 0; length < 300; length++) memset(bytes + 300 * length, 255, (size_t)length);
  size_t size = deflate_piece(bytes, SPLIT, packed);
  size += deflate_piece(bytes + SPLIT, COUNT - SPLIT, packed + size);
  memcpy(packed + size, (uint8_t[]){3, 0}, 2);
  struct libdeflate_decompressor *unpacker = libdeflate_alloc_decompressor();
  CHECK(libdeflate_deflate_decompress(unpacker, packed, size + 2, back, COUNT, NULL) == LIBDEFLATE_SUCCESS);
  libdeflate_free_decompressor(unpacker);
  CHECK(memcmp(bytes, back, COUNT) == 0 && size < COUNT / 2);
  CHECK(deflate_join_checksums(libdeflate_adler32(1, bytes, SPLIT), libdeflate_adler32(1, bytes + SPLIT, COUNT - SPLIT),
                               COUNT - SPLIT) == libdeflate_adler32(1, bytes, COUNT));
}

static int count_files(void) {
  DIR *folder = opendir(".");
  int count = -2;
  CHECK(folder);
  while (readdir(folder)) count++;
  closedir(folder);
  return count;
}

static bool save_adaptive(Run *run, const Map *map, const char *path) {
  Value options[OPTIONS_MAX] = {0};
  options[options_find(heightmap_save_options, "error")] = (Value){.given = true, .number = 0.1};
  return heightmap_save(run, map, path, options);
}

static bool save_plain(Run *run, const Map *map, const char *path) {
  return heightmap_save(run, map, path, (Value[OPTIONS_MAX]){0});
}

static bool save_set(Run *run, const Map *map, const char *target) {
  char *notes = engine_export_write(run, &(ExportOrder){(Target)text_find(target_names, target), ".", "land"}, map);
  bool ok = notes != NULL;
  memory_release(notes);
  return ok;
}

static bool load(Run *run, const Map *unused, const char *path) {
  (void)unused;
  HeightmapSource source;
  const Value options[OPTIONS_MAX] = {0};
  Map *map = heightmap_read(run, path, options, &source) ? heightmap_decode(run, &source, 1, options, NULL) : NULL;
  bool ok = map != NULL;
  heightmap_source_free(&source);
  map_release(map);
  return ok;
}

static void refuse_each_allocation(Run *run, const Map *map, bool (*action)(Run *, const Map *, const char *),
                                   const char *name) {
  Memory *memory = run->engine->memory;
  size_t used = memory_used(memory);
  int files = count_files();
  for (long granted = 0;; granted++) {
    memory_refuse_after(memory, granted);
    bool ok = action(run, map, name);
    memory_refuse_after(memory, -1);
    CHECK_NEAR(memory_used(memory), used, 0);
    CHECK(!ok || granted > 0);
    if (ok) return;
    CHECK_CONTAINS(run->error, "not enough memory");
    CHECK(run->out_of_memory && count_files() == files);
  }
}

TEST(a_failed_allocation_leaves_no_memory_and_no_file) {
  Grid grid = grid_plain(20, 17);
  Map *map = map_create(run, &grid);
  for (size_t i = 0; i < grid_count(&grid); i++) map->heights[i] = random_unit(random_at(1, (uint32_t)i, 0));
  CHECK(map_seal(run, map));
  const char *const paths[] = {"a.png", "a.tga", "a.pgm", "a.tif", "a.exr", "a.asc", "a.r16"};
  for (int i = 0; i < COUNT_OF(paths); i++) {
    refuse_each_allocation(run, map, save_plain, paths[i]);
    refuse_each_allocation(run, map, load, paths[i]);
  }
  refuse_each_allocation(run, map, save_adaptive, "a.glb");
  for (int i = 0; target_names[i]; i++) refuse_each_allocation(run, map, save_set, target_names[i]);
  map_release(map);
}

static void add_level(Run *run, Map *map) {
  Carried *carried = map_carry_on(run, map, map);
  ObjectSet *set = objects_create(run, OBJECT_ROCK, NULL, 1);
  Line *road = line_create(run, LINE_ROAD, NULL, 2);
  Map *levels = map_flat(run, &map->grid, 1);
  set->items[0] = (Object){.scale = 1};
  road->points[0] = (LinePoint){-8, 0, 3, 2, .bridge = true};
  road->points[1] = (LinePoint){8, 0, 3, 2};
  CHECK(carried_add_objects(run, carried, set) && carried_add_line(run, carried, road));
  CHECK(carried_set_data(run, carried, "a", map->heights));
  CHECK(carried_set_water(run, carried, &map->grid, map->heights, levels->heights));
  memory_release(set);
  memory_release(road);
  map_release(levels);
}

TEST(a_failed_allocation_in_saving_a_level_leaves_no_memory_and_no_file) {
  Grid grid = grid_plain(20, 17);
  Map *map = map_flat(run, &grid, 0);
  add_level(run, map);
  const char *const paths[] = {"a.csv", "a.geojson", "a.glb"};
  for (int i = 0; i < COUNT_OF(paths); i++) refuse_each_allocation(run, map, save_plain, paths[i]);
  refuse_each_allocation(run, map, save_set, "unreal");
  map_release(map);
}
