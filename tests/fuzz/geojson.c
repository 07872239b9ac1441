#include "engine/formats/load_lines.h"
#include "tests/fuzz/fuzz.h"

static void check_line(const LoadedLine *line) {
  fuzz_require(line->points.rows >= 2 + line->closed);
  for (int i = 0; i < 3 * line->points.rows; i++) fuzz_require(i % 3 == 2 || isfinite(line->points.numbers[i]));
  for (int i = 0; line->properties && i < line->properties->size; i++) {
    const Json *value = &line->properties[i];
    if (value->type != JSON_STRING) continue;
    char *text = malloc(text_size(value->text) + 1);
    *json_unescape(value, text) = '\0';
    free(text);
  }
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  Engine engine;
  fuzz_start(&engine);
  Run run = {.engine = &engine};
  HeightmapSource source = {"lines.geojson", bytes, size};
  Value options[OPTIONS_MAX] = {0};
  options[options_find(load_lines_options, "heights")].boolean = true;
  LoadedLines loaded = {0};
  bool ok = load_lines_decode(&run, &source, options, &loaded);
  fuzz_require(!ok || loaded.count > 0);
  for (int i = 0; i < loaded.count; i++) check_line(&loaded.lines[i]);
  return fuzz_finish(&run, &engine, &source, ok);
}
