#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  return fuzz_load((HeightmapSource){"land.tif", bytes, size}, "tif");
}
