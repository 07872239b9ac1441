/* What the engine needs from the operating system beyond C11 and POSIX. A port starts with the platform*.c files. */
#pragma once

#include <stddef.h>

/* Seconds on a clock that never goes back. */
double platform_seconds(void);

/* The cores that this process may use; at least 1. */
int platform_cores(void);

/* The bytes of memory that this process may use: the machine's, or its container's if that is less. */
size_t platform_memory(void);

/* Page-aligned memory that goes straight back to the system when freed. NULL when there is none. */
void *platform_pages(size_t bytes);
void platform_free_pages(void *pages, size_t bytes);
