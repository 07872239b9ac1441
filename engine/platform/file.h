/* Files. Paths are UTF-8. A function that returns false leaves the cause in failure.h. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum EntryKind {
  ENTRY_NONE, /* It is missing or out of reach, as the failure tells. */
  ENTRY_FILE,
  ENTRY_FOLDER,
  ENTRY_LINK,
  ENTRY_SPECIAL, /* Such as a pipe or a device. */
} EntryKind;

typedef struct FileFacts {
  EntryKind kind;
  uint64_t size;
  uint64_t version;     /* It means nothing, but changes when the file is written or replaced. */
  bool has_other_names; /* Hard links. */
} FileFacts;

/* Of what a path leads to, and of its last name itself, which may be a link. */
FileFacts platform_file_facts(const char *path);
FileFacts platform_entry_facts(const char *path);

/* Zero is a file that is not open. */
typedef struct File {
  bool is_open;
  intptr_t handle;
} File;

/* For reading. It never waits, not even for a pipe without a writer. */
bool platform_open_file(const char *path, File *file);

/* A new file, for reading and writing. It never replaces or follows what is there: that is FAILURE_EXISTS. */
bool platform_create_file(const char *path, File *file);

/* The same in `folder`, without a name, so that it vanishes with the process. Not every system offers that. */
bool platform_create_unnamed(const char *folder, File *file);

/* Gives such a file a name, on the terms of platform_create_file. */
bool platform_name_file(File file, const char *path);

/* False if what was written did not arrive. A file that is not open is ignored. */
bool platform_close_file(File *file);

FileFacts platform_open_file_facts(File file);

/* Reads `count` bytes, or fewer where the file ends. */
bool platform_read_file(File file, uint64_t offset, void *bytes, size_t count, size_t *count_read);
bool platform_write_file(File file, uint64_t offset, const void *bytes, size_t count);

/* False also for a file that is marked read-only, even if this user could overrule that. */
bool platform_may_write(const char *path);

/* Gives `file` the permissions of the one at `path`, as far as the system allows. */
void platform_copy_permissions(const char *path, File file);

/* Whether a file could be replaced or deleted now, if there is one. Windows refuses while any program has it open. */
bool platform_may_replace(const char *path);

/* Renames a file over whatever file or link is at `to`, in one step. */
bool platform_replace_file(const char *from, const char *to);

/* Puts the bytes of one file into another that exists, which so keeps all its names. That takes more than one step. */
bool platform_overwrite_file(const char *from, const char *to);

bool platform_delete_file(const char *path);

/* The bytes that may still be written where an existing folder is. UINT64_MAX if the system cannot tell. */
uint64_t platform_free_space(const char *folder);
