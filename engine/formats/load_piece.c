#include "engine/formats/load_piece.h"

#include "engine/formats/loading/channels.h"
#include "engine/formats/loading/foreign.h"
#include "engine/formats/loading/ground.h"
#include "engine/formats/loading/stray_voids.h"

#include <libdeflate.h>

typedef struct Loading {
  Run *run;
  const HeightmapSource *source;
  const Value *options;
  const Envelope *window;
  File file; /* Open if the source is on disk. */
  Sidecar sidecar;
  bool untouched; /* The JSON's checksum shows that the file is as Scarp wrote it. */
  Raster raster;
} Loading;

static bool read_sidecar(Loading *loading) {
  const HeightmapSource *source = loading->source;
  const size_t piece = 1 << 22;
  bool ours;
  if (!source->sidecar) return true;
  if (!sidecar_parse(loading->run, source->sidecar, source->sidecar_size, &loading->sidecar, &ours))
    return run_blame(loading->run, "%s.json", source->path);
  if (!ours) run_warn(loading->run, "%s.json is ignored: its \"format\" is not \"scarp-heightmap\"", source->path);
  loading->untouched = loading->sidecar.has_checksum;
  if (source->is_on_disk) return true; /* To check that would take all of the file. */
  uint32_t checksum = 0;
  for (size_t done = 0; loading->sidecar.has_checksum && done < source->size; done += piece) {
    if (!run_progress(loading->run, 0)) return false;
    checksum =
        libdeflate_crc32(checksum, source->bytes + done, source->size - done < piece ? source->size - done : piece);
  }
  loading->untouched = loading->sidecar.has_checksum && checksum == loading->sidecar.checksum;
  return true;
}

static bool is_flipped(const Loading *loading) {
  const Value *flip = &loading->options[LOAD_FLIP];
  return flip->given ? flip->boolean : loading->sidecar.south_first;
}

static Channel asked_channel(const Loading *loading) {
  const Value *channel = &loading->options[LOAD_CHANNEL];
  return channel->given ? (Channel)int_min(channel->choice, CHANNEL_GRAY) : CHANNEL_AUTOMATIC;
}

static int band_of(const Loading *loading) {
  const Value *band = &loading->options[LOAD_BAND];
  return band->given ? (int)band->integer : 0;
}

/* A file that Scarp wrote with its place has no use for them: they would be left over from another. */
static const Beside *files_beside(const Loading *loading) {
  static const Beside none[BESIDE_KINDS];
  return loading->untouched && loading->sidecar.grid.place.known ? none : loading->source->beside;
}

static Reading start_reading(const Loading *loading) {
  const HeightmapSource *source = loading->source;
  const Value *size = &loading->options[LOAD_SIZE], *order = &loading->options[LOAD_BYTE_ORDER];
  Reading reading = {loading->run,
                     source->path,
                     source->bytes,
                     source->size,
                     .file = loading->file,
                     .window = loading->window,
                     .flip = is_flipped(loading),
                     .band = band_of(loading),
                     .channel = asked_channel(loading),
                     .has_range = loading->sidecar.has_range,
                     .beside = files_beside(loading)};
  reading.order = loading->untouched ? ORDER_LITTLE : ORDER_UNKNOWN;
  if (order->given) reading.order = (ByteOrder)order->choice;
  if (size->given || loading->sidecar.has_size) {
    reading.cols = size->given ? (int)size->vector[0] : loading->sidecar.grid.cols;
    reading.rows = size->given ? (int)size->vector[1] : loading->sidecar.grid.rows;
  }
  return reading;
}

static bool read_as(const Format *format, const Reading *reading, Raster *raster) {
  *raster = (Raster){0};
  return format->read(reading, raster);
}

static bool read_raster(Loading *loading) {
  Run *run = loading->run;
  Reading reading = start_reading(loading);
  const Value *chosen = &loading->options[LOAD_FORMAT];
  if (reading.size == 0) return run_fail(run, "the file is empty");
  if (loading->source->is_on_disk) return read_as(&tiff_format, &reading, &loading->raster);
  if (chosen->given) return read_as(format_by_name(format_names[chosen->choice]), &reading, &loading->raster);
  const Format *named = format_by_extension(reading.path), *found = format_by_signature(&reading);
  if (named && named->headerless && found) {
    /* The first samples of a raw file may spell a signature by chance. */
    if (!loading->untouched && read_as(found, &reading, &loading->raster)) return true;
    if (run_stopped(run) || run->out_of_memory) return false;
    found = NULL;
  }
  if (!found && !(named && named->headerless) && foreign_refuse(&reading)) return false;
  const Format *format = found ? found : named;
  if (format && format->read) return read_as(format, &reading, &loading->raster);
  run_fail(run, "not a heightmap that Scarp knows: it reads %s (set 'format' for one under another name)",
           format_list(FORMAT_READS).text);
  return format ? false : foreign_add_advice(run, reading.path, "if it is a GIS raster, ");
}

static bool check_agreement(const Loading *loading, const Grid *whole) {
  const Sidecar *sidecar = &loading->sidecar;
  const Value *size = &loading->options[LOAD_SIZE];
  const char *path = loading->source->path;
  if (size->given && (size->vector[0] != whole->cols || size->vector[1] != whole->rows))
    return run_fail(loading->run, "it has %dx%d samples, and 'size' says %gx%g (use :resample to change it)",
                    whole->cols, whole->rows, size->vector[0], size->vector[1]);
  if (sidecar->has_size && (sidecar->grid.cols != whole->cols || sidecar->grid.rows != whole->rows))
    return run_fail(loading->run, "it has %dx%d samples, and %s.json describes %dx%d (correct or delete the JSON)",
                    whole->cols, whole->rows, path, sidecar->grid.cols, sidecar->grid.rows);
  if (sidecar->has_checksum && !loading->untouched)
    run_warn(loading->run,
             "%s has changed since %s.json was written, so the range and spacing from there may be wrong (delete the "
             "JSON, or only its \"crc32\" if they still hold)",
             path, path);
  return true;
}

/* Does for a reader what the TIFF reader does by itself. */
static bool complete_raster(Loading *loading) {
  Raster *raster = &loading->raster;
  int band = band_of(loading);
  if (raster->is_selected) return true;
  if (!raster_check_band(loading->run, band, raster->channels)) return false;
  if (!beside_apply(loading->run, loading->source->path, files_beside(loading), int_max(band, 1), raster)) return false;
  if (!georef_check(loading->run, &raster->georef)) return false;
  if (band || (raster->scale != 0 && raster->channels <= 2 && !loading->sidecar.has_range)) raster->full = 0;
  raster->has_nodata |= raster->has_key && raster->full == 0;
  if (raster->georef.transform[5] <= 0) return true;
  georef_reverse_rows(&raster->georef, raster->rows);
  raster_flip(raster);
  return true;
}

static Channel choose_channel(const Loading *loading, Encoding likely) {
  const Raster *raster = &loading->raster;
  int band = band_of(loading);
  if (raster->has_one_band) return CHANNEL_GRAY;
  if (band) return band == 2 && raster->channels == 2 ? CHANNEL_A : (Channel)(band - 1);
  if (asked_channel(loading) != CHANNEL_AUTOMATIC) return asked_channel(loading);
  if (loading->sidecar.in_alpha) return CHANNEL_A;
  return likely == ENCODING_NONE ? channels_choose(loading->run, loading->source->path, raster) : CHANNEL_GRAY;
}

/* That of the option, or else ENCODING_NONE. `likely` also gets one that the colors suggest. */
static Encoding choose_encoding(const Loading *loading, Encoding *likely) {
  const Value *encoding = &loading->options[LOAD_ENCODING];
  *likely = encoding->given ? (Encoding)encoding->choice : ENCODING_NONE;
  if (encoding->given || loading->options[LOAD_CHANNEL].given || loading->sidecar.has_range) return *likely;
  *likely = channels_guess_encoding(&loading->raster);
  if (*likely != ENCODING_NONE)
    run_warn(loading->run, "%s looks like a %s elevation tile: for meters, load it with encoding = \"%s\"",
             loading->source->path, *likely == ENCODING_MAPBOX ? "Mapbox" : "Terrarium",
             heightmap_load_options[LOAD_ENCODING].choices[*likely]);
  return ENCODING_NONE;
}

static Conversion choose_conversion(const Loading *loading) {
  const Sidecar *sidecar = &loading->sidecar;
  const Raster *raster = &loading->raster;
  const Value *nodata = &loading->options[LOAD_NODATA];
  Encoding likely, encoding = choose_encoding(loading, &likely);
  return (Conversion){.channel = choose_channel(loading, likely),
                      .encoding = encoding,
                      .min = sidecar->min,
                      .max = sidecar->has_range ? sidecar->max : 1,
                      .exact = loading->untouched,
                      .nodata = nodata->given ? (float)nodata->number : NAN,
                      .unit = 1,
                      .has_holes = encoding != ENCODING_NONE || (raster->full == 0 && raster->georef.has_corner)};
}

static bool warn_of_stray_voids(const Loading *loading, const Conversion *conversion, const Piece *piece) {
  const Raster *raster = &loading->raster;
  double stored, scale = (raster->scale != 0 ? raster->scale : 1) * conversion->unit;
  if (raster->full > 0 || piece->is_own || loading->untouched || loading->options[LOAD_NODATA].given) return true;
  if (!stray_voids_find(loading->run, piece->map, scale, raster->offset * conversion->unit, raster->elevation, &stored))
    return false;
  if (!isnan(stored))
    run_warn(loading->run, "%s: its value %.9g lies far from all others, and may mark voids (nodata = %.9g fills them)",
             piece->path, stored, stored);
  return true;
}

/* A picture that a GIS has placed mostly holds true heights, which as a picture's would be flat. */
static void warn_of_shares(const Loading *loading, const Piece *piece) {
  if (loading->raster.channels <= 2 && piece->georef.has_corner && !piece->is_own &&
      !loading->options[LOAD_CHANNEL].given)
    run_warn(loading->run,
             "%s has a place, but as a picture its heights run from 0 to 1 (band = 1 gives the numbers "
             "that it stores, and channel = \"gray\" ends this warning)",
             piece->path);
}

static bool decode(Loading *loading, Piece *piece, HeightmapFacts *facts) {
  Run *run = loading->run;
  Raster *raster = &loading->raster;
  if (!read_sidecar(loading) || !read_raster(loading) || !complete_raster(loading)) return false;
  piece->whole =
      raster->whole_cols ? grid_plain(raster->whole_cols, raster->whole_rows) : grid_plain(raster->cols, raster->rows);
  piece->first_col = raster->first_col;
  piece->first_row = raster->first_row;
  piece->georef = raster->georef;
  /* A header may look like a survey's, but Scarp's JSON knows better. */
  if (loading->untouched && raster->elevation && raster->georef.has_corner && !loading->sidecar.grid.place.known)
    piece->georef.is_local = true;
  if (!check_agreement(loading, &piece->whole)) return false;
  if (!ground_settle(run, &loading->sidecar, loading->untouched, piece)) return false;
  if (is_flipped(loading)) raster_flip(raster);
  Conversion conversion = choose_conversion(loading);
  facts->format = raster->description;
  facts->normalized = raster->full > 0 && conversion.encoding == ENCODING_NONE && !loading->sidecar.has_range;
  if (facts->normalized) warn_of_shares(loading, piece);
  bool to_meters = loading->options[LOAD_HEIGHTS].given && loading->options[LOAD_HEIGHTS].choice == LOAD_HEIGHTS_METERS;
  if (to_meters && !facts->normalized && georef_height_unit(&piece->georef.crs) != 1) {
    conversion.unit = georef_height_unit(&piece->georef.crs);
    if (!ground_set_meters(run, piece)) return false;
  }
  Grid grid = grid_plain(raster->cols, raster->rows);
  piece->map = raster_to_map(run, raster, &grid, conversion);
  return piece->map && warn_of_stray_voids(loading, &conversion, piece);
}

static bool decode_from_disk(Loading *loading, Piece *piece, HeightmapFacts *facts) {
  if (!platform_open_file(piece->path, &loading->file)) return file_fail(loading->run);
  bool ok = decode(loading, piece, facts);
  bool is_same = platform_open_file_facts(loading->file).version == loading->source->version;
  platform_close_file(&loading->file);
  return is_same ? ok : run_fail(loading->run, "it changed while it was being read");
}

bool load_piece(Run *run, const HeightmapSource *source, const Value *options, const Envelope *window, Piece *piece,
                HeightmapFacts *facts) {
  Loading loading = {run, source, options, window};
  uint64_t mark = run_scratch_mark(run);
  *piece = (Piece){source->path};
  bool ok = source->is_on_disk ? decode_from_disk(&loading, piece, facts) : decode(&loading, piece, facts);
  run_scratch_rewind(run, mark);
  return ok || run_blame(run, "cannot read %s", source->path);
}
