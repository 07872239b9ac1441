#include "tests/fuzz/fuzz.h"

#include <libdeflate.h>

/* Once as it is, and once with each chunk's checksum put right, without which few changes would get past it. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  fuzz_load((HeightmapSource){"land.png", bytes, size}, "png");
  uint8_t *mended = malloc(size + !size);
  fuzz_require(mended);
  memcpy(mended, bytes, size);
  for (size_t at = 8; at + 12 <= size;) {
    uint32_t length;
    memcpy(&length, mended + at, 4);
    length = __builtin_bswap32(length);
    if (length > size - at - 12) break;
    uint32_t checksum = __builtin_bswap32(libdeflate_crc32(0, mended + at + 4, length + 4));
    memcpy(mended + at + 8 + length, &checksum, 4);
    at += length + 12;
  }
  fuzz_load((HeightmapSource){"land.png", mended, size}, "png");
  free(mended);
  return 0;
}
