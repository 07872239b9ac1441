#include "tests/fuzz/fuzz.h"

/* The name is parsed too, so the file's last bytes serve as one. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  char name[9] = "";
  if (size >= sizeof name) memcpy(name, bytes + size - (sizeof name - 1), sizeof name - 1);
  fuzz_load((HeightmapSource){name, bytes, size}, "hgt");
  return fuzz_load((HeightmapSource){"N46E007.hgt", bytes, size}, "hgt");
}
