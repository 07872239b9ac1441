/* Writing files so that a failure loses nothing. Each file of a batch is written under a temporary name, and only
 * when all are whole do they replace the old ones. */
#pragma once

#include "engine/base/run.h"
#include "engine/formats/io/text_view.h"
#include "engine/platform/file.h"

/* One file being written. After a failure or a stop, further writes do nothing and return false, so a writer needs to
 * check only where it would otherwise go on working. */
typedef struct Output {
  Run *run;
  File file;
  bool failed;
  uint64_t position, size; /* Of the buffer's start, and of the file. */
  size_t buffered;
  uint8_t *buffer;
} Output;

bool output_write(Output *output, const void *bytes, size_t count);
bool output_text(Output *output, const char *format, ...) PRINTF_LIKE(2); /* At most a kilobyte. */
bool output_seek(Output *output, uint64_t position);

static inline uint64_t output_tell(const Output *output) { return output->position + output->buffered; }

/* The CRC-32 of all that the file holds by now. */
bool output_checksum(Output *output, uint32_t *checksum);

/* Makes a folder, and those that lead to it, unless it is there. */
bool output_make_folder(Run *run, const char *folder);

typedef struct Pending Pending;

/* Start one as `Batch batch = {run}`, and always end it with batch_finish. */
typedef struct Batch {
  Run *run;
  bool keeps_links; /* A file with hard links is overwritten, so that its other names change too. */
  Pending *newest;
  int serial;
  uint64_t bytes; /* Of its files so far. */
} Batch;

/* Fills a file. The scratch that it takes is freed when it returns. */
typedef bool Writer(Output *output, const void *job);

/* Adds a file, making its folder if need be. The error names the file. */
bool batch_write(Batch *batch, const char *path, Writer *writer, const void *job);
bool batch_write_text(Batch *batch, const char *path, Text text);

/* Has a file deleted when the batch succeeds. */
bool batch_delete(Batch *batch, const char *path);

/* The path of one of its files, the newest first, or NULL past the last. */
const char *batch_path(const Batch *batch, int index);

/* Puts all files in place if `ok`, and else removes the temporary ones. */
bool batch_finish(Batch *batch, bool ok);
