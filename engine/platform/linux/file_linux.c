#define _GNU_SOURCE
#include "engine/platform/file.h"

#include "engine/platform/linux/descriptors.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0666, PERMISSION_BITS = 0777, WRITE_BITS = 0222 };

static EntryKind kind_of(mode_t mode) {
  if (S_ISREG(mode)) return ENTRY_FILE;
  if (S_ISDIR(mode)) return ENTRY_FOLDER;
  return S_ISLNK(mode) ? ENTRY_LINK : ENTRY_SPECIAL;
}

static uint64_t nanoseconds(struct timespec time) {
  return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

/* A writer can set the time of modification back, but not the time of the change. Some network folders keep only the
 * former. */
static uint64_t version_of(const struct stat *status) {
  return nanoseconds(status->st_mtim) + 3 * nanoseconds(status->st_ctim);
}

static FileFacts facts_at(int descriptor, const char *path, int flags) {
  struct stat status;
  if (fstatat(descriptor, path, &status, flags) != 0) return (FileFacts){ENTRY_NONE};
  return (FileFacts){kind_of(status.st_mode), (uint64_t)status.st_size, version_of(&status), status.st_nlink > 1};
}

FileFacts platform_file_facts(const char *path) { return facts_at(AT_FDCWD, path, 0); }
FileFacts platform_entry_facts(const char *path) { return facts_at(AT_FDCWD, path, AT_SYMLINK_NOFOLLOW); }
FileFacts platform_open_file_facts(File file) { return facts_at((int)file.handle, "", AT_EMPTY_PATH); }

static bool open_with(const char *path, int flags, File *file) {
  int descriptor = open(path, flags | O_CLOEXEC, NEW_FILE_MODE);
  *file = (File){descriptor >= 0, descriptor};
  return file->is_open;
}

bool platform_open_file(const char *path, File *file) {
  return open_with(path, O_RDONLY | O_NONBLOCK | O_NOCTTY, file);
}

bool platform_create_file(const char *path, File *file) { return open_with(path, O_RDWR | O_CREAT | O_EXCL, file); }

typedef struct DescriptorPath {
  char text[32];
} DescriptorPath;

static DescriptorPath path_of(File file) {
  DescriptorPath path;
  snprintf(path.text, sizeof path.text, DESCRIPTOR_FOLDER "%d", (int)file.handle);
  return path;
}

bool platform_create_unnamed(const char *folder, File *file) {
  if (!open_with(folder, O_TMPFILE | O_RDWR, file)) return false;
  if (access(path_of(*file).text, F_OK) == 0) return true;
  platform_close_file(file); /* Without /proc it could never get a name. */
  return false;
}

bool platform_name_file(File file, const char *path) {
  return linkat(AT_FDCWD, path_of(file).text, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

bool platform_close_file(File *file) {
  if (!file->is_open) return true;
  file->is_open = false;
  return close((int)file->handle) == 0;
}

bool platform_read_file(File file, uint64_t offset, void *bytes, size_t count, size_t *count_read) {
  size_t done = 0;
  while (done < count) {
    ssize_t piece = pread((int)file.handle, (char *)bytes + done, count - done, (off_t)(offset + done));
    if (piece == 0) break;
    if (piece < 0 && errno != EINTR) return false;
    if (piece > 0) done += (size_t)piece;
  }
  *count_read = done;
  return true;
}

bool platform_write_file(File file, uint64_t offset, const void *bytes, size_t count) {
  for (size_t done = 0; done < count;) {
    ssize_t piece = pwrite((int)file.handle, (const char *)bytes + done, count - done, (off_t)(offset + done));
    if (piece < 0 && errno == EINTR) continue;
    if (piece <= 0) return false;
    done += (size_t)piece;
  }
  return true;
}

bool platform_may_write(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && (status.st_mode & WRITE_BITS) && access(path, W_OK) == 0;
}

void platform_copy_permissions(const char *path, File file) {
  struct stat status;
  if (stat(path, &status) == 0) fchmod((int)file.handle, status.st_mode & PERMISSION_BITS);
}

bool platform_may_replace(const char *path) {
  (void)path;
  return true;
}

bool platform_replace_file(const char *from, const char *to) { return rename(from, to) == 0; }

/* The room is taken first where the file system offers that, so that a full disk changes nothing. */
static bool copy_bytes(File from, File to) {
  off_t size = (off_t)platform_open_file_facts(from).size;
  int target = (int)to.handle;
  if (fallocate(target, FALLOC_FL_KEEP_SIZE, 0, size) != 0 && (errno == ENOSPC || errno == EDQUOT)) return false;
  ssize_t count = 1;
  off_t done = 0;
  while (count > 0 || (count < 0 && errno == EINTR)) count = sendfile(target, (int)from.handle, &done, 1 << 30);
  return count == 0 && ftruncate(target, done) == 0;
}

bool platform_overwrite_file(const char *from, const char *to) {
  File source = {0}, target = {0};
  bool copied =
      platform_open_file(from, &source) && open_with(to, O_WRONLY | O_NOFOLLOW, &target) && copy_bytes(source, target);
  platform_close_file(&source);
  return platform_close_file(&target) && copied;
}

bool platform_delete_file(const char *path) { return unlink(path) == 0; }

uint64_t platform_free_space(const char *folder) {
  struct statvfs status;
  if (statvfs(folder, &status) != 0 || status.f_blocks == 0) return UINT64_MAX;
  return (uint64_t)status.f_bavail * status.f_frsize;
}
