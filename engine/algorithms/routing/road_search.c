#include "engine/algorithms/routing/road_search.h"

#include "engine/algorithms/routing/min_heap.h"
#include "engine/algorithms/routing/road_arc.h"
#include "engine/algorithms/routing/road_guide.h"
#include "engine/base/fmath.h"

enum {
  SECTORS = 16,
  FEWEST_CELLS = 32,
  MOST_CELLS = 280,
  MOST_ASPECT = 16,
  MOST_LOOKS = 16,
  FIRST_HEADINGS = 32,
  PATIENCE = 12000,
  NONE = -1
};
enum { MOST_PATIENCES = 25 }; /* A search that has taken this many times PATIENCE nodes gives up. */
#define STEP_RADII 0.8        /* The length of an arc. */
#define STEP_CELLS 1.1        /* The same, in cells of the search. */
#define FINISH_STEPS 5.0      /* From this near, arcs are aimed at the end. */
#define MARGIN_RADII 20.0     /* The least room around a leg that is searched first. */
#define FIRST_HASTE 1.2       /* The estimate counts this much more than the cost so far, */
#define MORE_HASTE 1.2        /* and this much more again after each PATIENCE nodes. */
#define MOST_HASTE 6.0
#define TURNED_BACK                                                                                                    \
  1.15 /* Two places are on different stretches if the road between is this much longer than the gap. */
#define SPARING_STEPS 20.0 /* So much of the road before the end may use its spare grade to reach the height there. */
#define ANY_LAG 1000.f
#define LESS_LAG 0.7f    /* What a node must gain on one that was taken from its state. */
#define ASKEW_RADII 12.0 /* The cost of ending at right angles to the wanted heading. */

/* Shares of the tightest curvature. They have no common measure, so that every heading can be reached. */
static const double steering[] = {0, 0.13, -0.13, 0.43, -0.43, 1, -1};

typedef struct Node {
  Pose pose;
  double height, cost, length; /* The last two are sums from the start. */
  double curvature;            /* Of the arc that led here. */
  float lag;                   /* How far it is off the ground, in benches. */
  int parent, depth;
  int jump;  /* An ancestor, chosen so that any other is a logarithmic number of jumps and parents away. */
  int state; /* Its cell and sector, or NONE at the end of the leg and on the way in to it. */
} Node;

/* An arc that cannot be driven in one look at the ground is driven as several equal parts. */
typedef struct Move {
  Arc part;
  int parts;
} Move;

/* What has come to one cell and sector. A node that lags behind the ground may be cheap and still never reach the end,
 * so it does not shut out a later one that is nearer to the ground. */
typedef struct State {
  float promise; /* The least of the nodes that wait, or 0. */
  float bar;     /* The lag that a node must stay under, less ANY_LAG. So it starts at 0. */
} State;

typedef struct Search {
  Run *run;
  const Leg *leg;
  Point north_west, south_east;
  double cell, step, radius, haste;
  int cols, rows;
  Move moves[COUNT_OF(steering)];
  Guide guide;
  State *states;
  List nodes, heap;
} Search;

static Node *node_at(const Search *search, int index) { return (Node *)search->nodes.items + index; }

static Move move_along(const Search *search, const Arc *arc) {
  int parts = (int)fmin(ceil(arc->length / (2.2 * search->leg->site->bench)), MOST_LOOKS);
  return parts > 1 ? (Move){arc_create(arc->length / parts, arc->curvature), parts} : (Move){*arc, 1};
}

static bool is_inside(const Search *search, Point place) {
  return place.x >= search->north_west.x && place.x <= search->south_east.x && place.z >= search->north_west.z &&
         place.z <= search->south_east.z;
}

/* A thin wall may stand between two looks at the ground. */
static bool slips_past(const RoadSite *site, Point from, Point to, double to_avoid) {
  double length = plane_distance(from, to);
  for (double back = to_avoid - site->bench / 2; back < length;) {
    Point place = plane_step(to, plane_from(to, from), back / length);
    Spot spot;
    if (!road_site_look(site, place.x, place.z, &spot) || spot.to_avoid < site->bench) return true;
    back += spot.to_avoid - site->bench / 2;
  }
  return false;
}

/* Takes a node on along a move. False if the road cannot be built there. */
static bool drive(const Search *search, const Move *move, Node *node) {
  const Leg *leg = search->leg;
  const RoadSite *site = leg->site;
  double length = move->part.length, most_rise = LEG_SEARCH_GRADE * leg->grade * length;
  double tightness = fabs(move->part.curvature) * search->radius;
  for (int part = 0; part < move->parts; part++) {
    Point before = node->pose.place;
    node->pose = arc_follow(node->pose, &move->part);
    Point place = node->pose.place;
    Spot spot;
    if (!road_site_look(site, place.x, place.z, &spot)) return false;
    double ground = leg_ground(leg, place, &spot);
    double wanted = (spot.to_road < 2 * site->bench ? spot.road_height : ground) - node->height;
    if (road_site_is_viaduct(site, &spot, node->height)) wanted = 0;
    node->height += fabs(wanted) < most_rise ? wanted : copysign(most_rise, wanted);
    double works = road_site_works_toll(site, &spot, node->height, node->height - ground);
    if (works == INFINITY) return false;
    if (site->to_avoid && slips_past(site, before, place, spot.to_avoid)) return false;
    node->cost +=
        length * (road_site_toll(site, &spot) + works + leg_steering_toll(site, &spot, node->pose.heading, tightness));
    node->length += length;
    node->lag = (float)(fabs(node->height - ground) / site->bench);
  }
  node->curvature = move->part.curvature;
  return true;
}

/* Whether the road runs into an earlier part of itself, or leaves no room for the bank between. */
static bool crowds_itself(const Search *search, const Node *node) {
  const RoadSite *site = search->leg->site;
  double closing = 1 + search->leg->grade / ROAD_STEEPEST_BANK; /* The most room that a unit of length can take. */
  double next = node->length - 2.5 * search->radius;
  for (const Node *earlier = node; earlier->parent != NONE && next >= 0;) {
    const Node *far = node_at(search, earlier->jump);
    earlier = far->length >= next ? far : node_at(search, earlier->parent);
    if (earlier->length > next) continue;
    double distance = plane_distance(node->pose.place, earlier->pose.place);
    double room = road_site_room_between(site, distance, node->height - earlier->height);
    bool has_turned_back = node->length - earlier->length > TURNED_BACK * distance;
    if (has_turned_back && (room < 0 || distance < search->step)) return true;
    next = earlier->length - fmin(room, distance - search->step) / closing;
  }
  return false;
}

/* Equal shares of a square's outline, which are near enough to equal angles. */
static int sector_of(Point heading) {
  double quarters = 1 - heading.x / (fabs(heading.x) + fabs(heading.z));
  return int_min((int)((heading.z < 0 ? 4 - quarters : quarters) * (SECTORS / 4.0)), SECTORS - 1);
}

static int state_of(const Search *search, Pose pose) {
  int col = (int)((pose.place.x - search->north_west.x) / search->cell);
  int row = (int)((pose.place.z - search->north_west.z) / search->cell);
  return (row * search->cols + col) * SECTORS + sector_of(pose.heading);
}

static bool add_node(Search *search, Node node, int parent) {
  node.parent = parent;
  node.jump = search->nodes.count;
  if (parent != NONE) {
    const Node *above = node_at(search, parent), *far = node_at(search, above->jump);
    node.depth = above->depth + 1;
    node.jump = above->depth - far->depth == far->depth - node_at(search, far->jump)->depth ? far->jump : parent;
  }
  Node *added = list_add(search->run, &search->nodes, sizeof node);
  if (added) *added = node;
  return added != NULL;
}

static bool queue_node(Search *search, Node node, int parent, double promise) {
  if (!add_node(search, node, parent)) return false;
  return min_heap_push(search->run, &search->heap, promise, search->nodes.count - 1);
}

static bool is_shut_out(const Search *search, const Node *node) {
  return node->lag >= search->states[node->state].bar + ANY_LAG;
}

static bool offer(Search *search, Node node, int parent) {
  if (is_shut_out(search, &node)) return true;
  double promise = node.cost + search->haste * guide_estimate(&search->guide, node.pose.place, node.height);
  float *best = &search->states[node.state].promise;
  if (*best != 0 && (float)promise >= *best) return true;
  *best = (float)promise;
  return queue_node(search, node, parent, promise);
}

static bool can_finish(const Search *search, const Node *from, const Arc *arcs, int count) {
  const Leg *leg = search->leg;
  double length = 0;
  for (int i = 0; i < count; i++) {
    if (fabs(arcs[i].curvature) * leg->radius * 1.01 > 1) return false;
    length += arcs[i].length;
  }
  double spare = (1 - LEG_SEARCH_GRADE) / 2 * fmin(from->length + length, SPARING_STEPS * search->step);
  double miss = fabs(leg->end.height - from->height) - leg->grade * (LEG_SEARCH_GRADE * length + spare);
  return miss <= (leg->end.fixed ? 0 : leg->site->bench / 8);
}

/* Adds nodes along an arc, a step apart at most. Sets `at` to the last, or to NONE if the road cannot be built. */
static bool add_arc(Search *search, const Arc *arc, int *at) {
  int steps = (int)ceil(arc->length / search->step);
  Arc step = arc_create(arc->length / steps, arc->curvature);
  Move move = move_along(search, &step);
  Node node = *node_at(search, *at);
  Pose last = arc_follow(node.pose, arc);
  node.state = NONE;
  for (int i = 1; i <= steps; i++) {
    if (!drive(search, &move, &node)) {
      *at = NONE;
      return true;
    }
    if (i == steps) node.pose = last;
    if (!add_node(search, node, *at)) return false;
    *at = search->nodes.count - 1;
  }
  return true;
}

/* Offers the end of the leg by way of one or two arcs, if they can be built and come to its height. */
static bool finish_by(Search *search, int from, const Arc *arcs, int count) {
  if (!can_finish(search, node_at(search, from), arcs, count)) return true;
  int at = from;
  for (int i = 0; at != NONE && i < count; i++)
    if (!add_arc(search, &arcs[i], &at)) return false;
  if (at == NONE) return true;
  Node *node = node_at(search, at);
  Point wanted = search->leg->end.heading;
  double askew = plane_dot(wanted, plane_from(node->pose.heading, wanted));
  node->cost += ASKEW_RADII * search->haste * search->radius * sqrt(fmax(askew, 0));
  return min_heap_push(search->run, &search->heap, node->cost, at);
}

static bool finish_crowds_itself(const Search *search, const Node *node) {
  for (; node->state == NONE; node = node_at(search, node->parent))
    if (crowds_itself(search, node)) return true;
  return false;
}

static bool try_to_finish(Search *search, int from) {
  const LegEnd *end = &search->leg->end;
  Pose pose = node_at(search, from)->pose;
  double distance = plane_distance(pose.place, end->place);
  if (distance > FINISH_STEPS * search->step) return true;
  if (distance < search->step / 2 && node_at(search, from)->parent != NONE) return true;
  Arc arcs[2];
  if (arc_to_place(pose, end->place, arcs) && !finish_by(search, from, arcs, 1)) return false;
  if (plane_length(end->heading) == 0 || !arc_pair_to_pose(pose, (Pose){end->place, end->heading}, arcs)) return true;
  return finish_by(search, from, arcs, 2);
}

static bool expand(Search *search, int from) {
  for (int i = 0; i < COUNT_OF(steering); i++) {
    Node node = *node_at(search, from);
    if (!drive(search, &search->moves[i], &node) || !is_inside(search, node.pose.place)) continue;
    node.state = state_of(search, node.pose);
    if (node.state == node_at(search, from)->state) {
      if (!drive(search, &search->moves[i], &node) || !is_inside(search, node.pose.place)) continue;
      node.state = state_of(search, node.pose);
    }
    if (!offer(search, node, from)) return false;
  }
  return try_to_finish(search, from);
}

static bool set_out(Search *search) {
  const Leg *leg = search->leg;
  bool is_free = plane_length(leg->start.heading) == 0;
  Point heading = is_free ? plane_unit(plane_from(leg->start.place, leg->end.place)) : leg->start.heading;
  Point turn = arc_create(2 * PI / FIRST_HEADINGS, 1).turn;
  for (int i = 0; i < (is_free ? FIRST_HEADINGS : 1); i++) {
    Node node = {{leg->start.place, heading}, leg->start.height};
    node.state = state_of(search, node.pose);
    if (!queue_node(search, node, NONE, 0)) return false;
    heading = plane_turn(heading, turn);
  }
  return true;
}

/* Where the estimate is far too low, the search would flood the map. So the longer it takes, the more it trusts that.
 */
static bool hurry(Search *search) {
  List waiting = search->heap;
  const HeapItem *items = waiting.items;
  bool done = true;
  search->heap = (List){0};
  search->haste *= MORE_HASTE;
  for (int i = 0; done && i < waiting.count; i++) {
    const Node *node = node_at(search, items[i].value);
    double promise = node->cost + (items[i].key - node->cost) * MORE_HASTE;
    if (node->state != NONE) {
      if (search->states[node->state].promise != (float)items[i].key) continue;
      search->states[node->state].promise = (float)promise;
    }
    done = min_heap_push(search->run, &search->heap, promise, items[i].value);
  }
  list_free(&waiting);
  return done;
}

/* Sets `last` to the node at the end of the leg, if there is a way. */
static bool explore(Search *search, int *last) {
  if (!set_out(search)) return false;
  int patience = search->run->draft_side ? search->run->draft_side : PATIENCE, most = MOST_PATIENCES * patience;
  for (int taken = 0; taken < most; taken++) {
    if (taken % 2048 == 0 && !run_progress(search->run, (double)taken / most)) return false;
    if (taken % patience == patience - 1 && search->haste < MOST_HASTE && !hurry(search)) return false;
    if (search->heap.count == 0) break;
    int index = min_heap_pop(&search->heap).value;
    const Node *node = node_at(search, index);
    if (node->state == NONE) {
      if (finish_crowds_itself(search, node)) continue;
      *last = index;
      return true;
    }
    if (node->parent != NONE && is_shut_out(search, node)) continue;
    search->states[node->state].promise = 0;
    if (crowds_itself(search, node)) continue;
    search->states[node->state].bar = node->lag - LESS_LAG - ANY_LAG;
    if (!expand(search, index)) return false;
  }
  return true;
}

/* Spaces stations evenly along the arcs that lead to a node. */
static bool lay_out(const Search *search, int last, RoadCourse *course) {
  const Node *node = node_at(search, last);
  double spacing = fmax(fmin(search->step / 3, search->leg->site->bench), search->step / MOST_LOOKS);
  double length = node->length;
  int pieces = (int)ceil(length / spacing);
  RoadStation *stations = run_scratch_zeros(search->run, (size_t)pieces + 1, sizeof *stations);
  if (!stations) return false;
  *course = (RoadCourse){stations, pieces + 1, plane_unit(node->pose.heading)};
  for (int i = pieces; i >= 0; i--) {
    double along = length * ((double)i / pieces);
    while (node_at(search, node->parent)->length > along) node = node_at(search, node->parent);
    const Node *from = node_at(search, node->parent);
    Arc arc = arc_create(along - from->length, node->curvature);
    stations[i].place = arc_follow(from->pose, &arc).place;
    stations[i].height = from->height + (node->height - from->height) * arc.length / (node->length - from->length);
  }
  stations[pieces].place = search->leg->end.place;
  return true;
}

static void frame(Search *search, double margin) {
  const Leg *leg = search->leg;
  const Grid *grid = leg->site->grid;
  Point a = leg->start.place, b = leg->end.place;
  search->north_west =
      (Point){fmax(fmin(a.x, b.x) - margin, grid_x(grid, 0)), fmax(fmin(a.z, b.z) - margin, grid_z(grid, 0))};
  search->south_east = (Point){fmin(fmax(a.x, b.x) + margin, grid_x(grid, grid->cols - 1)),
                               fmin(fmax(a.z, b.z) + margin, grid_z(grid, grid->rows - 1))};
  Point size = plane_from(search->north_west, search->south_east);
  int cells = int_clamp(int_min(grid->cols, grid->rows) * 3 / 2, FEWEST_CELLS, MOST_CELLS);
  double least_step = STEP_CELLS * fmax(sqrt(size.x * size.z), fmax(size.x, size.z) / MOST_ASPECT) / cells;
  double radius = LEG_SEARCH_RADIUS * leg->radius;
  search->step = fmax(fmin(STEP_RADII * radius, fmax(radius / 3, 3 * leg->site->bench)), least_step);
  search->radius = fmax(radius, search->step / (1.3 * STEP_RADII));
  search->cell = search->step / STEP_CELLS;
  search->cols = 2 + (int)(size.x / search->cell);
  search->rows = 2 + (int)(size.z / search->cell);
  search->haste = FIRST_HASTE;
  for (int i = 0; i < COUNT_OF(steering); i++) {
    Arc arc = arc_create(search->step, steering[i] / search->radius);
    search->moves[i] = move_along(search, &arc);
  }
}

static bool search_within(Run *run, const Leg *leg, double margin, RoadCourse *course) {
  Search search = {run, leg};
  frame(&search, margin);
  search.states = run_scratch_zeros(run, (size_t)search.cols * (size_t)search.rows * SECTORS, sizeof *search.states);
  int last = NONE;
  bool done = search.states &&
              guide_create(run, leg, search.north_west, search.south_east, 1.5 * search.cell, &search.guide) &&
              explore(&search, &last) && (last == NONE || lay_out(&search, last, course));
  list_free(&search.nodes);
  list_free(&search.heap);
  run_free_scratch(run, search.states);
  run_free_scratch(run, search.guide.nodes);
  return done;
}

static bool search_ever_wider(Run *run, const Leg *leg, RoadCourse *course) {
  double extent = grid_extent(leg->site->grid), climb = fabs(leg->end.height - leg->start.height) / leg->grade;
  double margin = fmax(fmax(plane_distance(leg->start.place, leg->end.place), climb / 2), MARGIN_RADII * leg->radius);
  *course = (RoadCourse){0};
  if (margin < extent / 3 && !search_within(run, leg, margin, course)) return false;
  return course->count > 0 || search_within(run, leg, extent, course);
}

/* It is far easier to set out from a place on a mountain than to hit it. So a leg that may, is searched downhill. */
bool road_search(Run *run, const Leg *leg, RoadCourse *course) {
  bool is_free = plane_length(leg->start.heading) == 0 && plane_length(leg->end.heading) == 0;
  if (!is_free || leg->start.height >= leg->end.height) return search_ever_wider(run, leg, course);
  Leg downhill = *leg;
  downhill.start = leg->end;
  downhill.end = leg->start;
  if (!search_ever_wider(run, &downhill, course)) return false;
  for (int first = 0, last = course->count - 1; first < last; first++, last--) {
    RoadStation swapped = course->stations[first];
    course->stations[first] = course->stations[last];
    course->stations[last] = swapped;
  }
  return true;
}
