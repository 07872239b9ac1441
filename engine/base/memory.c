#include "engine/base/memory.h"

#include "engine/platform/pages.h"
#include "engine/platform/thread.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

/* Fresh pages cost more than most arithmetic on them, so freed large blocks wait as spares for the next request of
 * their size. AddressSanitizer sees only what malloc gives, so under it no block counts as large. */
#ifdef __SANITIZE_ADDRESS__
#define LARGE_BYTES SIZE_MAX
#else
#define LARGE_BYTES ((size_t)128 * 1024)
#endif
enum { MAX_SPARES = 16, ALIGNMENT = 64, LEAST_UNWRITTEN_BYTES = 8 << 20 };

/* A spare also serves a request that is smaller by this part, such as for a map after one with a margin. */
enum { SPARE_WASTE = 32 };

/* Less than this much that lies idle in the C heap is not worth a search through it. */
enum { LEAST_TRIMMED_BYTES = 4 << 20 };

typedef struct Block {
  alignas(ALIGNMENT) Memory *memory;
  size_t bytes;       /* With this header. */
  size_t pages_bytes; /* Of a large block: what it has from the system, which may be a little more. */
  bool is_unwritten;  /* As a spare it would bring new pages in, and so raise the peak. */
  atomic_int references;
} Block;

/* What is freed may stay resident: as a spare, or within the C heap. Both go back before they would pass the limit. */
struct Memory {
  size_t limit;
  atomic_size_t used;
  atomic_size_t large_bytes; /* The part of `used` that is not in the C heap. */
  atomic_size_t heap_peak;   /* The most that the rest has been since the heap was last trimmed. */
  atomic_size_t spare_bytes;
  atomic_long grants_left;
  MemoryReclaim *reclaim;
  void *reclaim_owner;
  Lock lock;                 /* Guards the spares. */
  Block *spares[MAX_SPARES]; /* Oldest first. */
  int spare_count;
};

Memory *memory_create(size_t limit) {
  Memory *memory = calloc(1, sizeof *memory);
  if (!memory) return NULL;
  memory->limit = limit;
  memory->grants_left = -1;
  return memory;
}

static Block *take_spare(Memory *memory, int index) {
  Block *block = memory->spares[index];
  memory->spare_count--;
  memory->spare_bytes -= block->pages_bytes;
  for (int i = index; i < memory->spare_count; i++) memory->spares[i] = memory->spares[i + 1];
  return block;
}

static size_t drop_oldest_spare(Memory *memory) {
  Block *block = take_spare(memory, 0);
  size_t bytes = block->pages_bytes;
  platform_free_pages(block, bytes);
  return bytes;
}

void memory_destroy(Memory *memory) {
  if (!memory) return;
  while (memory->spare_count > 0) drop_oldest_spare(memory);
  free(memory);
}

void memory_set_reclaim(Memory *memory, MemoryReclaim *reclaim, void *owner) {
  memory->reclaim = reclaim;
  memory->reclaim_owner = owner;
}

size_t memory_limit(const Memory *memory) { return memory->limit; }
size_t memory_used(const Memory *memory) { return memory->used; }
void memory_refuse_after(Memory *memory, long count) { memory->grants_left = count; }

static bool take_from_budget(Memory *memory, size_t bytes) {
  if (bytes > memory->limit || memory->grants_left == 0) return false;
  if (memory->grants_left > 0) memory->grants_left--;
  while (atomic_fetch_add(&memory->used, bytes) + bytes > memory->limit) {
    memory_refund(memory, bytes);
    if (!memory->reclaim || !memory->reclaim(memory->reclaim_owner)) return false;
  }
  return true;
}

/* The two counts change one after the other, so for a moment they may disagree. */
static size_t heap_bytes(const Memory *memory) {
  size_t used = memory->used, large = memory->large_bytes;
  return used > large ? used - large : 0;
}

/* The last eighth of the limit leaves room for what is not counted: the program, and the gaps in the C heap. */
static bool is_near_limit(const Memory *memory, size_t bytes) { return bytes > memory->limit - memory->limit / 8; }

static bool spares_must_go(const Memory *memory) {
  size_t spare = memory->spare_bytes;
  return spare > 0 && is_near_limit(memory, memory->used + spare);
}

/* A heap that grows leaves gaps behind, so near the limit it is trimmed at each step of its way. */
static void note_heap_growth(Memory *memory) {
  size_t in_heap = heap_bytes(memory), peak = memory->heap_peak;
  if (in_heap <= peak) return;
  atomic_store_explicit(&memory->heap_peak, in_heap, memory_order_relaxed);
  if (!is_near_limit(memory, memory->used)) return;
  size_t step = LEAST_TRIMMED_BYTES + memory->limit / 64;
  if (in_heap / step > peak / step) platform_trim_heap();
}

bool memory_charge(Memory *memory, size_t bytes) {
  if (!take_from_budget(memory, bytes)) return false;
  note_heap_growth(memory);
  if (!spares_must_go(memory)) return true;
  lock_take(&memory->lock);
  while (spares_must_go(memory)) drop_oldest_spare(memory);
  lock_release(&memory->lock);
  return true;
}

void memory_refund(Memory *memory, size_t bytes) { atomic_fetch_sub(&memory->used, bytes); }

static void trim_heap_at_limit(Memory *memory) {
  size_t in_heap = heap_bytes(memory), peak = memory->heap_peak;
  bool is_tight = is_near_limit(memory, peak + memory->large_bytes + memory->spare_bytes);
  if (!is_tight || peak < in_heap + LEAST_TRIMMED_BYTES) return;
  memory->heap_peak = in_heap;
  platform_trim_heap();
}

static bool spare_fits(const Block *spare, size_t bytes) {
  return spare->pages_bytes >= bytes && spare->pages_bytes - bytes <= bytes / SPARE_WASTE;
}

static Block *fresh_block(Memory *memory, size_t bytes) {
  trim_heap_at_limit(memory);
  Block *block = platform_pages(bytes);
  if (block) block->pages_bytes = bytes;
  return block;
}

/* Without a spare of the right size, as many spare bytes go back to the system first: spares never raise the peak. */
static Block *take_large(Memory *memory, size_t bytes) {
  Block *block = NULL;
  lock_take(&memory->lock);
  for (int i = memory->spare_count - 1; i >= 0 && !block; i--)
    if (spare_fits(memory->spares[i], bytes)) block = take_spare(memory, i);
  for (size_t freed = 0; !block && freed < bytes && memory->spare_count > 0;) freed += drop_oldest_spare(memory);
  lock_release(&memory->lock);
  return block ? block : fresh_block(memory, bytes);
}

static void keep_spare(Memory *memory, Block *block) {
  memory->large_bytes -= block->bytes;
  if (block->is_unwritten) {
    platform_free_pages(block, block->pages_bytes);
    return;
  }
  lock_take(&memory->lock);
  if (memory->spare_count == MAX_SPARES) drop_oldest_spare(memory);
  memory->spares[memory->spare_count++] = block;
  memory->spare_bytes += block->pages_bytes;
  lock_release(&memory->lock);
}

static Block *alloc_large(Memory *memory, size_t bytes, bool unwritten) {
  if (!take_from_budget(memory, bytes)) return NULL;
  memory->large_bytes += bytes;
  Block *block = unwritten ? fresh_block(memory, bytes) : take_large(memory, bytes);
  if (block) return block;
  memory_refund(memory, bytes);
  memory->large_bytes -= bytes;
  return NULL;
}

static Block *alloc_small(Memory *memory, size_t bytes) {
  if (!memory_charge(memory, bytes)) return NULL;
  Block *block = platform_aligned(ALIGNMENT, bytes);
  if (!block) memory_refund(memory, bytes);
  return block;
}

static void *alloc(Memory *memory, size_t bytes, bool unwritten) {
  if (bytes > SIZE_MAX / 2) return NULL;
  bytes += sizeof(Block);
  Block *block = bytes >= LARGE_BYTES ? alloc_large(memory, bytes, unwritten) : alloc_small(memory, bytes);
  if (!block) return NULL;
  block->memory = memory;
  block->bytes = bytes;
  block->is_unwritten = unwritten;
  atomic_init(&block->references, 1);
  return block + 1;
}

void *memory_alloc(Memory *memory, size_t bytes) { return alloc(memory, bytes, false); }

void *memory_alloc_unwritten(Memory *memory, size_t bytes) {
  return bytes >= LEAST_UNWRITTEN_BYTES && bytes >= LARGE_BYTES ? alloc(memory, bytes, true) : NULL;
}

static Block *header_of(const void *block) { return (Block *)block - 1; }

const void *memory_retain(const void *block) {
  if (block) header_of(block)->references++;
  return block;
}

void memory_release(const void *block) {
  if (!block) return;
  Block *header = header_of(block);
  if (--header->references > 0) return;
  memory_refund(header->memory, header->bytes);
  if (header->bytes >= LARGE_BYTES) keep_spare(header->memory, header);
  else platform_free_aligned(header);
}
