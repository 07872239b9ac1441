#include "engine/formats/worlds/vrt.h"

#include "engine/base/path.h"

static void write_escaped(Output *output, const char *text) {
  for (; *text; text++) {
    if (strchr("<>&\"'", *text) || (unsigned char)*text < ' ') output_text(output, "&#%d;", *text);
    else output_write(output, text, 1);
  }
}

static void write_source(Output *output, const WorldOutput *tiles, int x, int z) {
  WorldArea area = world_output_area(tiles, x, z);
  output_text(output, "    <SimpleSource>\n      <SourceFilename relativeToVRT=\"1\">");
  write_escaped(output,
                path_format("%s_x%d_y%d%s", path_stem(tiles->path).text, x, z, file_extension(tiles->path)).text);
  output_text(output, "</SourceFilename>\n      <SourceBand>1</SourceBand>\n");
  output_text(output, "      <SrcRect xOff=\"0\" yOff=\"0\" xSize=\"%d\" ySize=\"%d\"/>\n", area.cols, area.rows);
  output_text(output, "      <DstRect xOff=\"%d\" yOff=\"%d\" xSize=\"%d\" ySize=\"%d\"/>\n    </SimpleSource>\n",
              area.col, area.row, area.cols, area.rows);
}

static bool write_vrt(Output *output, const void *job) {
  const WorldOutput *tiles = job;
  Grid grid = grid_whole(&tiles->grid);
  double t[6];
  grid_geotransform(&grid, t);
  output_text(output, "<VRTDataset rasterXSize=\"%d\" rasterYSize=\"%d\">\n", grid.cols, grid.rows);
  if (grid.place.system) {
    output_text(output, "  <SRS>");
    write_escaped(output, grid.place.system->text);
    output_text(output, "</SRS>\n");
  }
  output_text(output, "  <GeoTransform>%.17g, %.17g, %.17g, %.17g, %.17g, %.17g</GeoTransform>\n", t[0], t[1], t[2],
              t[3], t[4], t[5]);
  output_text(output, "  <VRTRasterBand dataType=\"Float32\" band=\"1\">\n");
  for (int i = 0; i < tiling_count(tiles->tiling) && !output->failed; i++)
    write_source(output, tiles, i % tiles->tiling.across, i / tiles->tiling.across);
  return output_text(output, "  </VRTRasterBand>\n</VRTDataset>\n");
}

bool vrt_add(Batch *batch, const WorldOutput *tiles) {
  Path path = path_format("%s/%s.vrt", path_folder(tiles->path).text, path_stem(tiles->path).text);
  return batch_write(batch, path.text, write_vrt, tiles);
}
