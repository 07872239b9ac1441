#include "engine/formats/loading/foreign.h"

#include "engine/base/path_parts.h"

static const struct {
  const char *name, *signature, *extensions[7];
} rasters[] = {
    {"an ERDAS Imagine file", "EHFA_HEADER_TAG", {".img"}},
    {"a NetCDF file", "CDF\1", {".nc", ".nc4"}},
    {"a NetCDF file", "CDF\2"},
    {"an HDF file", "\211HDF\r\n", {".h5", ".hdf", ".he5", ".bag"}},
    {"a GeoPackage or an MBTiles file", "SQLite format 3", {".gpkg", ".mbtiles"}},
    {"a virtual raster", "<VRTDataset", {".vrt"}},
    {"a JPEG 2000 file", NULL, {".jp2", ".j2k"}},
    {"a DTED file", "UHL1", {".dt0", ".dt1", ".dt2"}},
    {"a USGS DEM", NULL, {".dem", ".ddf"}},
    {"a raster with a separate header", NULL, {".bil", ".bip", ".bsq", ".flt", ".hdr", ".ers"}},
    {"an ArcInfo binary grid", "GRID1.2", {".adf"}},
    {"a Surfer grid", "DSAA", {".grd"}},
    {"a Surfer grid", "DSBB"},
    {"a Surfer grid", "DSRB"},
    {"a SAGA grid", NULL, {".sdat"}},
    {"an Idrisi raster", NULL, {".rst"}},
    {"a Binary Terrain file", "binterr1", {".bt"}},
    {"a Terragen terrain", "TERRAGENTERRAIN", {".ter"}},
    {"a planetary data file", "PDS_VERSION_ID", {".cub", ".lbl"}},
    {"a GRIB file", "GRIB", {".grb", ".grb2", ".grib", ".grib2"}},
    {"a GRASS ASCII grid", "north:"},
    {"a list of points (see scarp.load_points)", NULL, {".xyz"}},
};

bool foreign_add_advice(Run *run, const char *path, const char *condition) {
  const char *quote = strpbrk(path, " '&;()") ? "\"" : "";
  int stem = (int)(file_extension(path) - path);
  bool is_tiff = file_ends_with(path, ".tif");
  text_append(run->error, sizeof run->error, "; %sconvert it with: gdal_translate -of GTiff %s%s%s %s%.*s%s.tif%s",
              condition, quote, path, quote, quote, stem, path, is_tiff ? "_plain" : "", quote);
  return false;
}

static bool is_format(const Reading *reading, int index) {
  const char *signature = rasters[index].signature;
  if (signature && reading_starts_with(reading, signature, strlen(signature))) return true;
  for (const char *const *extension = rasters[index].extensions; *extension; extension++)
    if (file_ends_with(reading->path, *extension)) return true;
  return false;
}

bool foreign_refuse(const Reading *reading) {
  if (reading_starts_with(reading, "LASF", 4)) {
    run_fail(reading->run,
             "it is a point cloud, and must first be made a grid, as with: pdal translate %s out.tif "
             "--writers.gdal.resolution=1 --writers.gdal.output_type=min",
             reading->path);
    return true;
  }
  for (int i = 0; i < COUNT_OF(rasters); i++) {
    if (!is_format(reading, i)) continue;
    run_fail(reading->run, "it is %s, which is not a heightmap that Scarp knows", rasters[i].name);
    foreign_add_advice(reading->run, reading->path, "");
    return true;
  }
  return false;
}
