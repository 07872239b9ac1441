/* For a loop whose stores overlap nothing that it reads. Without it, the compiler must prove that of every pair of
 * pointers before it uses vectors, and it gives up on tables and on more than a few arrays. */
#pragma once

#ifdef __clang__
#define KERNEL_INDEPENDENT
#else
#define KERNEL_INDEPENDENT _Pragma("GCC ivdep")
#endif
