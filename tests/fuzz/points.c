#include "engine/formats/load_points.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  Engine engine;
  fuzz_start(&engine);
  Run run = {.engine = &engine};
  HeightmapSource source = {"points.csv", bytes, size};
  Table points = {0};
  bool ok = load_points_decode(&run, &source, &(Value){.boolean = size % 2}, &points);
  fuzz_require(!ok || points.rows > 0);
  for (int i = 0; ok && i < points.rows * points.cols; i++) fuzz_require(isfinite(points.numbers[i]));
  return fuzz_finish(&run, &engine, &source, ok);
}
