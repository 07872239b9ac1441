#include "engine/formats/worlds/tile_record.h"

#include "engine/base/path.h"
#include "engine/base/text.h"

#include <inttypes.h>

enum { RECORD_SIZE = 1 << 15 };

/* The key's line, "size version name" for each file, and "end". A zero byte ends each line, as no name holds one. */
typedef struct Record {
  char text[RECORD_SIZE + 1];
  size_t size;
} Record;

static Path record_path(const WorldOutput *output, int index) {
  return path_format("%s/.%s.tiles/%d_%d", path_folder(output->path).text, file_name(output->path),
                     index % output->tiling.across, index / output->tiling.across);
}

static Phrase key_line(Key key) { return text_phrase("%016" PRIx64 "%016" PRIx64, key.high, key.low); }

static Path file_line(const WorldOutput *output, const char *name, uint64_t *size) {
  FileFacts facts = platform_file_facts(path_join(path_folder(output->path).text, name).text);
  *size = facts.kind == ENTRY_FILE ? facts.size : 0;
  return path_format("%" PRIu64 " %" PRIu64 " %s", facts.size, facts.version, name);
}

static bool read_record(const char *path, Record *record) {
  File file = {0};
  bool whole = platform_open_file(path, &file) && platform_read_file(file, 0, record->text, RECORD_SIZE, &record->size);
  platform_close_file(&file);
  if (whole) record->text[record->size] = '\0';
  return whole;
}

static const char *next_line(const char *line) { return line + strlen(line) + 1; }

bool tile_record_is_done(const WorldOutput *output, Key key, int index, uint64_t *stale_bytes) {
  Record record;
  if (!read_record(record_path(output, index).text, &record)) return false;
  bool done = strcmp(record.text, key_line(key).text) == 0, ended = false;
  uint64_t total = 0, size;
  for (const char *line = next_line(record.text); !ended && line < record.text + record.size; line = next_line(line)) {
    const char *version = strchr(line, ' '), *name = version ? strchr(version + 1, ' ') : NULL;
    ended = strcmp(line, "end") == 0;
    if (ended) break;
    if (!name) return false;
    done &= strcmp(line, file_line(output, name + 1, &size).text) == 0;
    total += size;
  }
  if (done && ended) return true;
  *stale_bytes += total;
  return false;
}

static bool add_line(Run *run, Record *record, const char *line) {
  size_t size = strlen(line) + 1;
  if (record->size + size > RECORD_SIZE) return run_fail(run, "a tile has too many files to record");
  memcpy(record->text + record->size, line, size);
  record->size += size;
  return true;
}

typedef struct RecordJob {
  const WorldOutput *output;
  Key key;
  Record names;
} RecordJob;

static bool write_line(Output *output, const char *line) { return output_write(output, line, strlen(line) + 1); }

static bool write_record(Output *output, const void *recording) {
  const RecordJob *job = recording;
  uint64_t size;
  write_line(output, key_line(job->key).text);
  for (const char *name = job->names.text; name < job->names.text + job->names.size; name = next_line(name))
    write_line(output, file_line(job->output, name, &size).text);
  return write_line(output, "end");
}

bool tile_record_finish(const WorldOutput *output, Key key, int index, Batch *batch, bool ok) {
  RecordJob job = {output, key};
  for (int i = 0; ok && batch_path(batch, i); i++)
    ok = add_line(batch->run, &job.names, file_name(batch_path(batch, i)));
  if (!batch_finish(batch, ok)) return false;
  Batch last = {batch->run};
  return batch_finish(&last, batch_write(&last, record_path(output, index).text, write_record, &job));
}
