/* The land as a road's builder sees it: the ground, how far off the water, forbidden ground and other roads are, and
 * what a length of road costs there. Costs are in lengths of plain road on level ground. */
#pragma once

#include "engine/base/list.h"
#include "engine/map/map.h"

/* Rise over run of the banks on level ground, and of the steepest that may stand between two stretches of road. */
#define ROAD_FILL_SLOPE 0.67
#define ROAD_CUT_SLOPE 0.9
#define ROAD_STEEPEST_BANK 1.5

#define ROAD_BRIDGE_TOLL 14.0

typedef struct RoadSitePlan {
  const Map *land;
  const Map *avoid; /* May be NULL. */
  float sea_level;  /* WATER_DRY without a sea. */
  double width;     /* The road's greatest. */
} RoadSitePlan;

/* All of it is in scratch. A field is NULL where there is nothing to be near to. */
typedef struct RoadSite {
  RoadSitePlan plan;
  const Grid *grid;
  double west, north, cols_per_unit, rows_per_unit;
  double cell;      /* The longer spacing. */
  double bench;     /* Half the width of the level ground that carries the road. */
  double wet_reach; /* Nearer than this to a wet sample, the road is on a bridge. */
  double headroom;  /* Of a bridge over the water. */
  double deepest;   /* The limit of cuts and fills. */
  float *ground;    /* The ground or the water on it, without bumps smaller than the road. */
  float *to_water, *to_avoid;
  float *to_road, *road_heights; /* From the edge of the nearest other road, and its height. */
} RoadSite;

typedef struct Spot {
  double ground, slope_squared;
  double to_water, to_avoid, to_road; /* Infinite, or at least too far to matter, if there is none. */
  double road_height;
  double inland_x, inland_z; /* Near water, the direction away from it. */
} Spot;

/* The least distance from a road's middle to its banks that lets a grid show its surface level. */
double road_bench(double width, const Grid *grid);

/* The level of a map's water or of the sea at a sample, or WATER_DRY. */
static inline float road_water_level(const Map *land, float sea_level, size_t index) {
  const Water *water = carried_water(land->carried);
  float level = water && water->levels[index] > sea_level ? water->levels[index] : sea_level;
  return level > land->heights[index] ? level : WATER_DRY;
}

bool road_site_survey(Run *run, const RoadSitePlan *plan, RoadSite *site);

/* Forgets all roads but those that the land carries. */
bool road_site_reset_roads(Run *run, RoadSite *site);
bool road_site_add_road(Run *run, RoadSite *site, const LinePoint *points, int count);

/* False off the map. */
bool road_site_look(const RoadSite *site, double x, double z, Spot *spot);

/* The highest water within a distance, or WATER_DRY. */
float road_site_water_near(const RoadSite *site, double x, double z, double reach);

/* Whether the foot of a fill up to this height would stand in water. */
bool road_site_fill_meets_water(const RoadSite *site, const Spot *spot, double height);

/* Whether it would also be so high that a bridge is better. Such a bridge does not follow the ground. */
bool road_site_is_viaduct(const RoadSite *site, const Spot *spot, double height);

/* The cost of a unit of length for what is there, whatever the road's height. */
double road_site_toll(const RoadSite *site, const Spot *spot);

/* The further cost for a road that lies `rise` above the ground. Infinite where it cannot be built. */
double road_site_works_toll(const RoadSite *site, const Spot *spot, double height, double rise);

/* How much further apart two stretches of road lie than their benches and the bank between them need. */
double road_site_room_between(const RoadSite *site, double distance, double height_difference);
