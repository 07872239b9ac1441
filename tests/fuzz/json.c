#include "tests/fuzz/fuzz.h"

/* Beside a raw file, the JSON also decides the size. The seeds describe 6x5 samples. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  static const uint8_t samples[6 * 5 * 2] = {1, 2, 255, 255, 0, 128};
  return fuzz_load((HeightmapSource){"land.r16", samples, sizeof samples, bytes, size}, NULL);
}
