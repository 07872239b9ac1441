#include "engine/algorithms/models/mesh_draft.h"

#define RIB_SHADE 3.0f /* How much darker a groove is, for each share of the radius that it is deep. */

Float3 random_direction(Random *random) {
  float height = random_between(random, -1, 1);
  float turns = random_between(random, 0, 1);
  return float3_around(turns) * sqrtf(1 - height * height) + UPWARD * height;
}

Float3 float3_spread(int index, int count, float lowest) {
  float height = fmath_mix(lowest, 1, ((float)index + 0.5f) / (float)count);
  return float3_around((float)index * GOLDEN_TURN) * sqrtf(1 - height * height) + UPWARD * height;
}

static float to_linear(uint32_t byte) {
  float value = (float)byte / 255;
  return value <= 0.04045f ? value / 12.92f : fmath_pow((value + 0.055f) / 1.055f, 2.4f);
}

static uint8_t to_srgb(float linear) {
  float value = linear <= 0.0031308f ? linear * 12.92f : 1.055f * fmath_pow(linear, 1 / 2.4f) - 0.055f;
  return (uint8_t)fmath_round(fmath_clamp(value, 0, 1) * 255);
}

Float3 draft_color(uint32_t srgb) {
  return (Float3){to_linear(srgb >> 16), to_linear(srgb >> 8 & 255), to_linear(srgb & 255)};
}

static void append(Draft *draft, List *list, const void *item, size_t size) {
  if (draft->failed) return;
  void *place = list_add(draft->run, list, size);
  if (place) memcpy(place, item, size);
  else draft->failed = true;
}

int draft_vertex(Draft *draft, DraftVertex vertex) {
  vertex.normal = float3_unit(vertex.normal);
  append(draft, &draft->vertices, &vertex, sizeof vertex);
  return draft->vertices.count - 1;
}

void draft_triangle(Draft *draft, int a, int b, int c) {
  DraftTriangle triangle = {{a, b, c}};
  append(draft, &draft->triangles, &triangle, sizeof triangle);
}

void draft_leaf(Draft *draft, DraftVertex a, DraftVertex b, DraftVertex c) {
  int first = draft_vertex(draft, a);
  int second = draft_vertex(draft, b);
  int third = draft_vertex(draft, c);
  draft_triangle(draft, first, second, third);
}

/* Rings are given by their first vertex, and run counterclockwise as seen from the upper one. */
static void join_rings(Draft *draft, int lower, int upper, int sides) {
  for (int side = 0; side < sides; side++) {
    int next = (side + 1) % sides;
    draft_triangle(draft, lower + side, lower + next, upper + side);
    draft_triangle(draft, lower + next, upper + next, upper + side);
  }
}

static void close_top(Draft *draft, int ring, int tip, int sides) {
  for (int side = 0; side < sides; side++) draft_triangle(draft, ring + side, ring + (side + 1) % sides, tip);
}

void draft_tube(Draft *draft, const TubeRing *rings, int ring_count, int sides, float ribs) {
  Float3 across = {0.8f, 0.01f, 0.6f};
  for (int i = 0; i < ring_count; i++) {
    const TubeRing *ring = &rings[i], *before = &rings[int_max(i - 1, 0)];
    const TubeRing *after = &rings[int_min(i + 1, ring_count - 1)];
    Float3 along = float3_unit(after->center - before->center);
    int first = draft->vertices.count;
    if (ring->radius == 0) {
      draft_vertex(draft, (DraftVertex){ring->center, along, ring->color});
      close_top(draft, first - sides, first, sides);
      return;
    }
    across = float3_unit(across - along * float3_dot(across, along)); /* Carried along, so that it does not twist. */
    float taper = (before->radius - after->radius) / float3_length(after->center - before->center);
    for (int side = 0; side < sides; side++) {
      float turns = (float)side / (float)sides, sunk = side % 2 ? ribs : 0;
      Float3 out = across * fmath_cos_turns(turns) + float3_cross(along, across) * fmath_sin_turns(turns);
      Float3 position = ring->center + out * (ring->radius * (1 - sunk));
      draft_vertex(draft, (DraftVertex){position, out + along * taper, ring->color * (1 - RIB_SHADE * sunk)});
    }
    if (i > 0) join_rings(draft, first - sides, first, sides);
  }
}

void draft_ball(Draft *draft, int sides, int rings, BallSkin *skin, const void *context) {
  int bottom = draft_vertex(draft, skin(context, -UPWARD));
  for (int ring = 0; ring < rings; ring++) {
    float from_bottom = 0.5f * (float)(ring + 1) / (float)(rings + 1);
    int first = draft->vertices.count;
    for (int side = 0; side < sides; side++) {
      Float3 out = float3_around(-((float)side + 0.5f * (float)ring) / (float)sides);
      draft_vertex(draft, skin(context, out * fmath_sin_turns(from_bottom) - UPWARD * fmath_cos_turns(from_bottom)));
    }
    if (ring > 0) join_rings(draft, first - sides, first, sides);
  }
  int top = draft_vertex(draft, skin(context, UPWARD));
  close_top(draft, top - sides, top, sides);
  for (int side = 0; side < sides; side++)
    draft_triangle(draft, bottom + 1 + (side + 1) % sides, bottom + 1 + side, bottom);
}

static Float3 facing_of(const Draft *draft, const int corners[3]) {
  const DraftVertex *vertices = draft_vertices(draft);
  Float3 first = vertices[corners[0]].position;
  return float3_cross(vertices[corners[1]].position - first, vertices[corners[2]].position - first);
}

void draft_wind_by_normals(Draft *draft) {
  const DraftVertex *vertices = draft_vertices(draft);
  for (int i = 0; i < draft->triangles.count; i++) {
    DraftTriangle *triangle = &draft_triangles(draft)[i];
    int a = triangle->corners[0], b = triangle->corners[1], c = triangle->corners[2];
    Float3 normal = vertices[a].normal + vertices[b].normal + vertices[c].normal;
    if (float3_dot(facing_of(draft, triangle->corners), normal) < 0) *triangle = (DraftTriangle){{a, c, b}};
  }
}

static void smooth_normals(Draft *draft) {
  DraftVertex *vertices = draft_vertices(draft);
  for (int i = 0; i < draft->vertices.count; i++) vertices[i].normal = (Float3){0};
  for (int i = 0; i < draft->triangles.count; i++) {
    const int *corners = draft_triangles(draft)[i].corners;
    Float3 facing = facing_of(draft, corners);
    for (int corner = 0; corner < 3; corner++) vertices[corners[corner]].normal += facing;
  }
  for (int i = 0; i < draft->vertices.count; i++) vertices[i].normal = float3_unit(vertices[i].normal);
}

void draft_facet(Draft *draft, float flatness) {
  smooth_normals(draft);
  Draft faceted = {.run = draft->run, .failed = draft->failed};
  for (int i = 0; i < draft->triangles.count; i++) {
    const int *corners = draft_triangles(draft)[i].corners;
    Float3 facing = float3_unit(facing_of(draft, corners));
    for (int corner = 0; corner < 3; corner++) {
      DraftVertex vertex = draft_vertices(draft)[corners[corner]];
      vertex.normal = float3_mix(vertex.normal, facing, flatness);
      draft_vertex(&faceted, vertex);
    }
    draft_triangle(&faceted, 3 * i, 3 * i + 1, 3 * i + 2);
  }
  draft_free(draft);
  *draft = faceted;
}

static ModelVertex pack_vertex(const DraftVertex *vertex) {
  ModelVertex packed = {.color[3] = 255};
  for (int axis = 0; axis < 3; axis++) {
    packed.position[axis] = vertex->position[axis];
    packed.normal[axis] = vertex->normal[axis];
    packed.color[axis] = to_srgb(vertex->color[axis]);
  }
  return packed;
}

static ModelMesh *pack(const Draft *draft) {
  size_t vertex_count = (size_t)draft->vertices.count, index_count = 3 * (size_t)draft->triangles.count;
  size_t bytes = sizeof(ModelMesh) + vertex_count * sizeof(ModelVertex) + index_count * sizeof(uint32_t);
  ModelMesh *mesh = run_alloc(draft->run, 1, bytes);
  if (!mesh) return NULL;
  uint32_t *indices = (uint32_t *)(mesh->vertices + vertex_count);
  *mesh = (ModelMesh){.vertex_count = (int)vertex_count, .triangle_count = draft->triangles.count, .indices = indices};
  for (size_t i = 0; i < vertex_count; i++) mesh->vertices[i] = pack_vertex(&draft_vertices(draft)[i]);
  for (size_t i = 0; i < index_count; i++) indices[i] = (uint32_t)draft_triangles(draft)[i / 3].corners[i % 3];
  return mesh;
}

ModelMesh *draft_finish(Draft *draft) {
  ModelMesh *mesh = draft->failed ? NULL : pack(draft);
  draft_free(draft);
  return mesh;
}

void draft_free(Draft *draft) {
  list_free(&draft->vertices);
  list_free(&draft->triangles);
}
