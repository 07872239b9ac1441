#include "engine/formats/add_file.h"

#include "engine/formats/model/mesh.h"
#include "engine/formats/model/sidecar.h"
#include "engine/formats/systems/wkt_write.h"

typedef struct Job {
  const Format *format;
  const MapPart *tile;
  Sidecar *sidecar; /* NULL when there will be none. */
  Look look;
  MeshShape shape;
  const ModelMesh *model;
  const char *name;
} Job;

static bool write_heights(Output *output, const void *shared) {
  const Job *job = shared;
  if (!job->format->write_heights(output, job->tile)) return false;
  if (!job->sidecar) return true;
  return output_checksum(output, &job->sidecar->checksum);
}

/* Even a format that holds the spacing needs a JSON when reading would take heights for voids, or give another grid. A
 * TIFF without a place says so itself, unless its cells could pass for degrees in an earlier Scarp. */
static bool needs_sidecar(const Format *format, const MapPart *tile, const Grid *grid) {
  const Map *map = tile->map;
  if (!format->holds_spacing || tile->flip || map->low <= RASTER_HIGHEST_VOID || map->high > RASTER_LARGEST_HEIGHT)
    return true;
  if (grid->place.known) return !georef_implies(grid) || (format->has_prj && !earth_place_is_upright(&grid->place));
  return grid_spacing(grid) < GEOREF_LARGEST_DEGREE_CELL ||
         (format->has_prj && (grid->center_x != 0 || grid->center_z != 0));
}

/* A .prj that is there may be another file's, and so is never deleted. `is_misleading` says that there is one. */
static bool add_prj(Batch *batch, const char *path, const EarthPlace *place, bool *is_misleading) {
  Path beside;
  beside_path(path, BESIDE_SYSTEM, 0, &beside);
  bool upright = earth_place_is_upright(place);
  if (place->system && upright) {
    Wkt wkt = wkt_of_system(place->system);
    return batch_write_text(batch, beside.text, text_of(wkt.text));
  }
  *is_misleading = file_exists(beside.text);
  if (*is_misleading)
    run_warn(batch->run, "%s has no coordinate system, but a GIS will take that of %s", path, beside.text);
  if (!upright)
    run_warn(batch->run, "%s cannot hold a turned grid, so only its JSON has the place (save a .tif)", path);
  return true;
}

bool add_file_heights(Batch *batch, const char *path, const Format *format, const MapPart *tile) {
  Sidecar sidecar = {.grid = map_part_grid(tile),
                     .min = tile->min,
                     .max = tile->max,
                     .south_first = tile->flip,
                     .in_alpha = format->holds_surface && tile->map->surface};
  bool is_misleading = false;
  if (!path) return false;
  if (format->has_prj && !add_prj(batch, path, &sidecar.grid.place, &is_misleading)) return false;
  Job job = {format, tile, is_misleading || needs_sidecar(format, tile, &sidecar.grid) ? &sidecar : NULL};
  if (!batch_write(batch, path, write_heights, &job)) return false;
  return sidecar_save(batch, path, job.sidecar);
}

static bool write_picture(Output *output, const void *shared) {
  const Job *job = shared;
  Picture picture;
  if (!map_pictures_draw(output->run, job->tile, job->look, &picture)) return false;
  return job->format->write_picture(output, &picture);
}

bool add_file_picture(Batch *batch, const char *path, const Format *format, const MapPart *tile, Look look) {
  if (!path) return false;
  if (!batch_write(batch, path, write_picture, &(Job){format, tile, .look = look})) return false;
  return sidecar_save(batch, path, NULL);
}

static bool write_carried(Output *output, const void *shared) {
  const Job *job = shared;
  return job->format->write_carried(output, job->tile->map);
}

bool add_file_carried(Batch *batch, const char *path, const Format *format, const MapPart *whole) {
  if (!path) return false;
  return batch_write(batch, path, write_carried, &(Job){format, whole});
}

static bool write_mesh(Output *output, const void *shared) {
  const Job *job = shared;
  Mesh mesh = mesh_full(job->tile);
  if (job->shape.adaptive && !mesh_adaptive(output->run, job->tile, job->shape.error, &mesh)) return false;
  mesh.base = job->shape.base;
  mesh.gpu_instancing = job->shape.gpu_instancing;
  return job->format->write_mesh(output, &mesh);
}

bool add_file_mesh(Batch *batch, const char *path, const Format *format, const MapPart *tile, MeshShape shape) {
  if (!path) return false;
  return batch_write(batch, path, write_mesh, &(Job){format, tile, .shape = shape});
}

static bool write_model(Output *output, const void *shared) {
  const Job *job = shared;
  return job->format->write_model(output, job->model, job->name);
}

bool add_file_model(Batch *batch, const char *path, const Format *format, const ModelMesh *model, const char *name) {
  if (!path) return false;
  return batch_write(batch, path, write_model, &(Job){format, .model = model, .name = name});
}
