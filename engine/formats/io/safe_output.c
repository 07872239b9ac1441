#include "engine/formats/io/safe_output.h"

#include "engine/base/path.h"
#include "engine/platform/failure.h"
#include "engine/platform/system.h"

#include <libdeflate.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { BUFFER_SIZE = 1 << 18, LONGEST_TEXT = 1024, TEMPORARY_NAME_SIZE = 48 };

struct Pending {
  Pending *older;
  bool deletion;
  char *temporary; /* Empty until a file has that name. */
  char path[];
};

static bool fail(Output *output, bool from_system) {
  output->failed = true;
  return from_system ? file_fail(output->run) : run_fail(output->run, "stopped");
}

static bool flush(Output *output) {
  if (output->failed) return false;
  if (run_stopped(output->run)) return fail(output, false);
  if (!platform_write_file(output->file, output->position, output->buffer, output->buffered)) return fail(output, true);
  output->position += output->buffered;
  output->buffered = 0;
  if (output->position > output->size) output->size = output->position;
  return true;
}

bool output_write(Output *output, const void *bytes, size_t count) {
  for (size_t done = 0; done < count;) {
    if (output->buffered == BUFFER_SIZE && !flush(output)) return false;
    size_t room = BUFFER_SIZE - output->buffered, piece = count - done < room ? count - done : room;
    memcpy(output->buffer + output->buffered, (const uint8_t *)bytes + done, piece);
    output->buffered += piece;
    done += piece;
  }
  return !output->failed;
}

bool output_text(Output *output, const char *format, ...) {
  char text[LONGEST_TEXT];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  return output_write(output, text, strlen(text));
}

bool output_seek(Output *output, uint64_t position) {
  if (position == output_tell(output)) return !output->failed;
  if (!flush(output)) return false;
  output->position = position;
  return true;
}

/* Read back, as some formats go back to fill in their offsets. */
bool output_checksum(Output *output, uint32_t *checksum) {
  *checksum = 0;
  for (uint64_t done = 0; flush(output) && done < output->size;) {
    size_t count;
    if (!platform_read_file(output->file, done, output->buffer, BUFFER_SIZE, &count) || count == 0)
      return fail(output, true);
    *checksum = libdeflate_crc32(*checksum, output->buffer, count);
    done += count;
  }
  return !output->failed;
}

static Pending *add_pending(Batch *batch, const char *path) {
  size_t size = strlen(path) + 1;
  Pending *pending = run_alloc(batch->run, 1, sizeof *pending + 2 * size + TEMPORARY_NAME_SIZE);
  if (!pending) return NULL;
  *pending = (Pending){batch->newest, .temporary = pending->path + size};
  memcpy(pending->path, path, size);
  pending->temporary[0] = '\0';
  batch->newest = pending;
  return pending;
}

/* Takes the first free temporary name: for the file if it is open without a name, and else for a new one. */
static bool claim_temporary_name(Batch *batch, Pending *pending, File *file) {
  size_t folder_length = (size_t)(file_name(pending->path) - pending->path);
  memcpy(pending->temporary, pending->path, folder_length);
  bool claimed;
  do {
    snprintf(pending->temporary + folder_length, TEMPORARY_NAME_SIZE, ".scarp-%ld-%d.tmp", platform_process_id(),
             batch->serial++);
    if (file->is_open) claimed = platform_name_file(*file, pending->temporary);
    else claimed = platform_create_file(pending->temporary, file);
  } while (!claimed && platform_failure() == FAILURE_EXISTS);
  if (claimed) return true;
  pending->temporary[0] = '\0';
  return file_fail(batch->run);
}

bool output_make_folder(Run *run, const char *folder) {
  Path route = path_format("%s", folder);
  size_t length = strlen(route.text);
  for (size_t end = platform_root_length(folder) + 1; end <= length; end++) {
    if (end < length && !file_is_separator(folder[end])) continue;
    route.text[end] = '\0';
    EntryKind kind = platform_file_facts(route.text).kind;
    if (kind != ENTRY_NONE && kind != ENTRY_FOLDER) return run_fail(run, "'%s' is not a folder", route.text);
    if (kind == ENTRY_NONE && !platform_make_folder(route.text) && platform_failure() != FAILURE_EXISTS)
      return file_fail(run);
    route.text[end] = folder[end];
  }
  return true;
}

static bool open_temporary(Batch *batch, Pending *pending, File *file) {
  Run *run = batch->run;
  EntryKind old = platform_entry_facts(pending->path).kind;
  if (old == ENTRY_FOLDER || old == ENTRY_SPECIAL) return file_fail_for_kind(run, old);
  if (old == ENTRY_NONE && platform_failure() == FAILURE_NAME_TOO_LONG) return file_fail(run);
  Path folder = path_folder(pending->path);
  if (!output_make_folder(run, folder.text)) return false;
  bool is_unnamed = platform_create_unnamed(folder.text, file);
  if (!is_unnamed && !claim_temporary_name(batch, pending, file)) return false;
  if (old == ENTRY_FILE) platform_copy_permissions(pending->path, *file);
  return true;
}

/* Leaves the file whole under its temporary name, and maybe open. */
static bool fill_temporary(Batch *batch, const char *path, Output *output, Writer *writer, const void *job) {
  Pending *pending = add_pending(batch, path);
  if (!pending) return false;
  output->buffer = run_scratch(batch->run, BUFFER_SIZE, 1);
  if (!output->buffer || !open_temporary(batch, pending, &output->file)) return false;
  if (!writer(output, job) || !flush(output)) return false;
  if (pending->temporary[0]) return true;
  return claim_temporary_name(batch, pending, &output->file);
}

bool batch_write(Batch *batch, const char *path, Writer *writer, const void *job) {
  Run *run = batch->run;
  uint64_t mark = run_scratch_mark(run);
  Output output = {.run = run};
  bool filled = fill_temporary(batch, path, &output, writer, job);
  bool closed = platform_close_file(&output.file);
  if (filled && !closed) file_fail(run);
  run_scratch_rewind(run, mark);
  batch->bytes += output.size;
  if (filled && closed) return true;
  return run_blame(run, "cannot write %s", path);
}

static bool write_text(Output *output, const void *job) {
  const Text *text = job;
  return output_write(output, text->begin, text_size(*text));
}

bool batch_write_text(Batch *batch, const char *path, Text text) { return batch_write(batch, path, write_text, &text); }

bool batch_delete(Batch *batch, const char *path) {
  Pending *pending = add_pending(batch, path);
  if (pending) pending->deletion = true;
  return pending != NULL;
}

const char *batch_path(const Batch *batch, int index) {
  for (const Pending *pending = batch->newest; pending; pending = pending->older)
    if (!pending->deletion && index-- == 0) return pending->path;
  return NULL;
}

static bool fail_to_replace(Run *run, const Pending *pending) {
  file_fail(run);
  return run_blame(run, "cannot replace %s", pending->path);
}

/* The old file may be harmed if this fails, so the whole new one then stays. */
static bool overwrite(Run *run, Pending *pending) {
  bool done = platform_overwrite_file(pending->temporary, pending->path);
  if (done) platform_delete_file(pending->temporary);
  else
    run_fail(run, "cannot overwrite %s: %s (what it should hold is in %s)", pending->path, platform_failure_text(),
             pending->temporary);
  pending->temporary[0] = '\0';
  return done;
}

static bool put_in_place(const Batch *batch, Pending *pending) {
  if (pending->deletion) return platform_delete_file(pending->path) || fail_to_replace(batch->run, pending);
  if (batch->keeps_links && platform_entry_facts(pending->path).has_other_names) return overwrite(batch->run, pending);
  return platform_replace_file(pending->temporary, pending->path) || fail_to_replace(batch->run, pending);
}

/* Asked of all files first, so that one which another program holds leaves the others as they were too. */
static bool check_replaceable(const Batch *batch) {
  for (const Pending *pending = batch->newest; pending; pending = pending->older)
    if (!platform_may_replace(pending->path)) return fail_to_replace(batch->run, pending);
  return true;
}

/* A JSON is added after its height file. In this order a kill never leaves that file without a JSON, only with one
 * whose checksum gives it away. */
bool batch_finish(Batch *batch, bool ok) {
  if (ok) ok = check_replaceable(batch);
  for (Pending *pending = batch->newest; pending; pending = pending->older) {
    if (pending->deletion) continue;
    if (ok) ok = put_in_place(batch, pending);
    if (!ok && pending->temporary[0]) platform_delete_file(pending->temporary);
  }
  while (batch->newest) {
    Pending *pending = batch->newest;
    if (ok && pending->deletion) ok = put_in_place(batch, pending);
    batch->newest = pending->older;
    memory_release(pending);
  }
  return ok;
}
