#include "engine/algorithms/routing/road_guide.h"

#include "engine/algorithms/routing/min_heap.h"
#include "engine/base/fmath.h"

#define FORBIDDEN_TOLL 300.0  /* Not infinite: the lattice is too coarse to tell that there is no gap. */
#define STEEP_GROUND_TOLL 3.8 /* For the bends and earthworks that a real road will need there. */
#define GORGE_SLOPE 0.5       /* Where the ground falls away faster than this, a bridge may span it. */
enum { LONGEST_SPAN = 20 };
#define MOST_TOLL 1e6

static const int moves[][2] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1},   {-1, 1},  {-1, -1}, {1, -1},
                               {2, 1}, {1, 2}, {-1, 2}, {-2, 1}, {-2, -1}, {-1, -2}, {1, -2},  {2, -1}};

static Point place_of(const Guide *guide, int col, int row) {
  return (Point){guide->corner.x + col * guide->spacing.x, guide->corner.z + row * guide->spacing.z};
}

/* Each node stands for the ground around it, so that no river or wall slips between two. */
static GuideNode survey_node(const Leg *leg, const Guide *guide, Point middle) {
  static const Point offsets[] = {{0, 0}, {-0.3, -0.3}, {0.3, -0.3}, {-0.3, 0.3}, {0.3, 0.3}};
  GuideNode node = {.cost = INFINITY, .deck_cost = INFINITY};
  int count = 0;
  for (int i = 0; i < COUNT_OF(offsets); i++) {
    Point place = {middle.x + offsets[i].x * guide->spacing.x, middle.z + offsets[i].z * guide->spacing.z};
    Spot spot;
    if (!road_site_look(leg->site, place.x, place.z, &spot)) continue;
    node.ground += leg_ground(leg, place, &spot);
    double toll = road_site_toll(leg->site, &spot) + STEEP_GROUND_TOLL * spot.slope_squared;
    node.toll += spot.to_avoid < leg->site->bench ? FORBIDDEN_TOLL : fmin(toll, MOST_TOLL);
    node.wet |= spot.to_water < guide->spacing.x / 2;
    count++;
  }
  node.ground /= int_max(count, 1);
  node.toll /= int_max(count, 1);
  return node;
}

static bool reach(Run *run, Guide *guide, List *heap, int at, double cost) {
  if (cost >= guide->nodes[at].cost) return true;
  guide->nodes[at].cost = cost;
  return min_heap_push(run, heap, cost, at);
}

static bool has_node(const Guide *guide, int col, int row) {
  return col >= 0 && row >= 0 && col < guide->cols && row < guide->rows;
}

/* How many moves lead from a rim across water to ground as high again, or 0. */
static int find_span(const Guide *guide, int at, const int move[2]) {
  const GuideNode *rim = &guide->nodes[at];
  bool crosses = false;
  for (int moved = 1; moved <= LONGEST_SPAN; moved++) {
    if (!has_node(guide, at % guide->cols + moved * move[0], at / guide->cols + moved * move[1])) return 0;
    const GuideNode *node = rim + moved * (move[1] * guide->cols + move[0]);
    if (node->ground > rim->ground - GORGE_SLOPE * guide->spacing.x) return crosses ? moved : 0;
    crosses |= node->wet;
  }
  return 0;
}

static bool span_gorge(Run *run, Guide *guide, List *heap, int at, const int move[2], double length) {
  const GuideNode *rim = &guide->nodes[at];
  int span = find_span(guide, at, move), stride = move[1] * guide->cols + move[0];
  if (span == 0) return true;
  guide->has_decks = true;
  for (int moved = 0; moved <= span; moved++) {
    GuideNode *node = &guide->nodes[at + moved * stride];
    double cost = rim->cost + moved * length * ROAD_BRIDGE_TOLL;
    if (cost >= node->deck_cost) continue;
    node->deck_cost = cost;
    node->deck = rim->ground;
  }
  double climb = fabs(rim[span * stride].ground - rim->ground) * guide->per_rise;
  return reach(run, guide, heap, at + span * stride, rim->cost + span * length * ROAD_BRIDGE_TOLL + climb);
}

static bool spread_from(Run *run, Guide *guide, List *heap, int at) {
  const GuideNode *from = &guide->nodes[at];
  for (int i = 0; i < COUNT_OF(moves); i++) {
    int col = at % guide->cols + moves[i][0], row = at / guide->cols + moves[i][1];
    if (!has_node(guide, col, row)) continue;
    const GuideNode *to = &guide->nodes[row * guide->cols + col];
    if (to->cost <= from->cost) continue;
    const GuideNode *passed = from + moves[i][1] / 2 * guide->cols + moves[i][0] / 2;
    double length = plane_length((Point){moves[i][0] * guide->spacing.x, moves[i][1] * guide->spacing.z});
    if (from->ground - to->ground > GORGE_SLOPE * length && !span_gorge(run, guide, heap, at, moves[i], length))
      return false;
    double climb = fabs(to->ground - from->ground) * guide->per_rise;
    double cost = (climb > length ? climb : length) * (from->toll + passed->toll + to->toll) / 3;
    if (!reach(run, guide, heap, row * guide->cols + col, from->cost + cost)) return false;
  }
  return true;
}

/* The node north-west of a place, and how far on the place lies, in spacings. */
static int locate(const Guide *guide, Point place, Point *beyond) {
  double x = (place.x - guide->corner.x) / guide->spacing.x, z = (place.z - guide->corner.z) / guide->spacing.z;
  int col = int_clamp((int)x, 0, guide->cols - 2), row = int_clamp((int)z, 0, guide->rows - 2);
  *beyond = (Point){x - col, z - row};
  return row * guide->cols + col;
}

static bool spread(Run *run, const Leg *leg, Guide *guide, List *heap) {
  Point beyond;
  int first = locate(guide, leg->end.place, &beyond);
  for (int corner = 0; corner < 4; corner++) {
    int at = first + corner / 2 * guide->cols + corner % 2;
    double length = plane_distance(leg->end.place, place_of(guide, at % guide->cols, at / guide->cols));
    double climb = fabs(guide->nodes[at].ground - leg->end.height) * guide->per_rise;
    if (!reach(run, guide, heap, at, fmax(length, climb))) return false;
  }
  for (int taken = 0; heap->count > 0; taken++) {
    HeapItem next = min_heap_pop(heap);
    if (next.key == guide->nodes[next.value].cost && !spread_from(run, guide, heap, next.value)) return false;
    if (taken % 4096 == 0 && !run_progress(run, 0)) return false;
  }
  return true;
}

bool guide_create(Run *run, const Leg *leg, Point north_west, Point south_east, double spacing, Guide *guide) {
  Point size = plane_from(north_west, south_east);
  int cols = 2 + (int)(size.x / spacing), rows = 2 + (int)(size.z / spacing);
  *guide = (Guide){north_west, {size.x / (cols - 1), size.z / (rows - 1)}, cols, rows};
  guide->per_rise = 1 / (LEG_SEARCH_GRADE * leg->grade);
  guide->nodes = run_scratch(run, (size_t)cols * (size_t)rows, sizeof *guide->nodes);
  if (!guide->nodes) return false;
  for (int row = 0; row < rows; row++) {
    for (int col = 0; col < cols; col++)
      guide->nodes[row * cols + col] = survey_node(leg, guide, place_of(guide, col, row));
    if (!run_progress(run, 0)) return false;
  }
  List heap = {0};
  bool done = spread(run, leg, guide, &heap);
  list_free(&heap);
  return done;
}

double guide_estimate(const Guide *guide, Point place, double height) {
  Point beyond;
  const GuideNode *above = guide->nodes + locate(guide, place, &beyond), *below = above + guide->cols;
  double south_east = beyond.x * beyond.z, north_east = beyond.x - south_east, south_west = beyond.z - south_east;
  double north_west = 1 - beyond.x - south_west;
  double cost =
      above[0].cost * north_west + above[1].cost * north_east + below[0].cost * south_west + below[1].cost * south_east;
  double ground = above[0].ground * north_west + above[1].ground * north_east + below[0].ground * south_west +
                  below[1].ground * south_east;
  cost += fabs(height - ground) * guide->per_rise * above->toll;
  for (int corner = 0; guide->has_decks && corner < 4; corner++) {
    const GuideNode *node = (corner < 2 ? above : below) + corner % 2;
    Point away = {(beyond.x - corner % 2) * guide->spacing.x, (beyond.z - (corner >= 2)) * guide->spacing.z};
    if (node->deck_cost >= cost) continue;
    double by_deck =
        node->deck_cost + plane_length(away) * ROAD_BRIDGE_TOLL + fabs(height - node->deck) * guide->per_rise;
    cost = fmin(cost, by_deck);
  }
  return cost;
}
