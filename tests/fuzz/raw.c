#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  fuzz_load((HeightmapSource){"land.r16", bytes, size}, "r16");
  return fuzz_load((HeightmapSource){"land.r32", bytes, size}, "r32");
}
