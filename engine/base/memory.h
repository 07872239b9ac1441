/* The memory budget behind --memory. Every block is counted, reference-counted and aligned for any vector width.
 * All functions are safe from any thread. Most code allocates through run.h, which also reports the error. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct Memory Memory;

/* Asked to give something back when the budget is full. Returns false when it has nothing left. */
typedef bool MemoryReclaim(void *owner);

Memory *memory_create(size_t limit);
void memory_destroy(Memory *memory); /* Every block must have been released. */
void memory_set_reclaim(Memory *memory, MemoryReclaim *reclaim, void *owner);

size_t memory_limit(const Memory *memory);
size_t memory_used(const Memory *memory);

/* An uninitialized block with one reference, or NULL when the budget or the system has no room. */
void *memory_alloc(Memory *memory, size_t bytes);

/* The same full of zeros, in pages that the system supplies only once they are written. Also NULL for a block too small
 * to gain by that. */
void *memory_alloc_unwritten(Memory *memory, size_t bytes);

const void *memory_retain(const void *block); /* Returns its argument. */
void memory_release(const void *block);       /* NULL is ignored. */

/* Counts bytes that are taken from the C heap directly, such as Lua's, against the same budget. */
bool memory_charge(Memory *memory, size_t bytes);
void memory_refund(Memory *memory, size_t bytes);

/* For testing error paths: grants `count` more requests, then refuses all. A negative count ends that. */
void memory_refuse_after(Memory *memory, long count);
