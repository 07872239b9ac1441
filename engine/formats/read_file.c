/* Reading a file, and those beside it, into memory. */
#include "engine/formats/io/whole_file.h"
#include "engine/formats/load_piece.h"
#include "engine/formats/model/format.h"
#include "engine/formats/model/sidecar.h"

static bool read_file(Run *run, const char *path, bool optional, const uint8_t **contents, size_t *size) {
  WholeFile whole;
  bool done = whole_file_read(run, path, SIZE_MAX, &whole);
  *contents = whole.bytes;
  *size = whole.size;
  if (done || (optional && whole.is_missing)) return true;
  return run_blame(run, "cannot read %s", path);
}

/* Only a regular file counts, and not a folder of that name. */
static bool read_beside(Run *run, HeightmapSource *source) {
  for (BesideKind kind = 0; kind < BESIDE_KINDS; kind++) {
    Beside *file = &source->beside[kind];
    Path path;
    for (int i = 0; !file->bytes && beside_path(source->path, kind, i, &path); i++)
      if (platform_file_facts(path.text).kind == ENTRY_FILE &&
          !read_file(run, path.text, true, &file->bytes, &file->size))
        return false;
  }
  return true;
}

/* Any trouble is left for the reading of the whole file to report. */
static void leave_on_disk(const Value *options, HeightmapSource *source) {
  const Value *chosen = &options[LOAD_FORMAT];
  const Format *named =
      chosen->given ? format_by_name(format_names[chosen->choice]) : format_by_extension(source->path);
  File file;
  uint8_t start[8];
  size_t count;
  if (!options[LOAD_WINDOW].given || (named && named != &tiff_format) || !platform_open_file(source->path, &file))
    return;
  FileFacts facts = platform_open_file_facts(file);
  source->is_on_disk = facts.kind == ENTRY_FILE && platform_read_file(file, 0, start, sizeof start, &count) &&
                       tiff_format.has_signature(&(Reading){.bytes = start, .size = count});
  source->size = facts.size;
  source->version = facts.version;
  platform_close_file(&file);
}

bool heightmap_read(Run *run, const char *path, const Value *options, HeightmapSource *source) {
  *source = (HeightmapSource){.path = path};
  char *beside = sidecar_path(run, path);
  if (!beside) return false;
  if (options) leave_on_disk(options, source);
  bool ok = source->is_on_disk || read_file(run, path, false, &source->bytes, &source->size);
  if (ok && options)
    ok = read_file(run, beside, true, &source->sidecar, &source->sidecar_size) && read_beside(run, source);
  run_free_scratch(run, beside);
  if (!ok) heightmap_source_free(source);
  return ok;
}

static bool add_bytes_to_key(Run *run, const uint8_t *bytes, size_t size, Key *key) {
  key_add_integer(key, bytes != NULL);
  return !bytes || key_add_bulk(run, key, bytes, size);
}

/* The name can decide the format, and where an SRTM tile lies. */
bool heightmap_add_to_key(Run *run, const HeightmapSource *source, Key *key) {
  key_add_text(key, source->is_on_disk ? source->path : file_name(source->path));
  if (source->is_on_disk) key_add(key, (const uint64_t[]){source->version, source->size}, 2 * sizeof(uint64_t));
  for (int kind = 0; kind < BESIDE_KINDS; kind++)
    if (!add_bytes_to_key(run, source->beside[kind].bytes, source->beside[kind].size, key)) return false;
  return add_bytes_to_key(run, source->bytes, source->size, key) &&
         add_bytes_to_key(run, source->sidecar, source->sidecar_size, key);
}

void heightmap_source_free(HeightmapSource *source) {
  memory_release(source->bytes);
  memory_release(source->sidecar);
  for (int kind = 0; kind < BESIDE_KINDS; kind++) memory_release(source->beside[kind].bytes);
  *source = (HeightmapSource){.path = source->path};
}
