#version 330 core
// Places a picture of its model for each object of a stand: on a point if it is small, and else on four vertices.
// engine/render/cover/stand.h says how they are thinned out, and engine/render/gl/model_looks.h how the pictures lie.
// It links with projection.vert.

uniform usamplerBuffer items;
uniform vec3 origin; // Of the items, from the eye. This and the next two are in world units.
uniform vec2 model_size;
uniform float mesh_depth;
uniform float unit; // A world unit.
uniform vec4 hole;  // West, north, east and south of a finer ring, which has these objects too.
uniform mat3 clip;
uniform float pixel;
uniform bool as_points, for_sun;
uniform vec4 screen; // Half the size of the picture in pixels, and its share of the viewport.

out vec2 on_sprite;
flat out vec4 from_point, tile;
flat out vec4 frame;    // The depth, how far the model reaches toward the eye, the level of detail and a chance.
flat out vec4 facing;   // The way toward the eye, and -1 for a mirrored picture.

vec4 clip_position(vec3 projected, float sorted);

const float PIXELS_APART = 2.9, FADE_START = 0.88;
const float ELEVATIONS = 6.0, TILE_WIDTH = 128.0, TILE_HEIGHT = 256.0, MARGIN = 1.06, SUNK = 0.04;

float length_of(uint code) { return exp2((float(code & 255u) - 128.0) / 4.0); }

void main() {
  uvec4 item = texelFetch(items, as_points ? gl_VertexID : gl_VertexID >> 2);
  vec2 corner = as_points ? vec2(0.0) : 2.0 * vec2(gl_VertexID & 1, (gl_VertexID >> 1) & 1) - 1.0;
  vec3 foot = origin + uintBitsToFloat(item.xyz);
  float scale = exp2((float((item.w >> 3) & 8191u) - 4096.0) / 192.0);
  float away = length(foot), footprint = away * pixel;
  float mesh_share = clamp((1.0 - away / max(mesh_depth * scale, 1e-30)) / (1.0 - FADE_START), 0.0, 1.0);

  // It shrinks away at the end of its reach, and until then widens for those that have.
  float left = mesh_share < 1.0 ? clamp(4.0 - 4.0 * footprint / length_of(item.w >> 24), 0.0, 1.0) : 0.0;
  if (all(greaterThanEqual(foot.xz * unit, hole.xy)) && all(lessThan(foot.xz * unit, hole.zw))) left = 0.0;
  float wider = max(1.1 * PIXELS_APART * footprint / length_of(item.w >> 16), 1.0);
  vec2 size = model_size * scale * left * vec2(wider, sqrt(sqrt(wider)));

  vec3 middle = foot + vec3(0.0, size.y * (1.0 - SUNK) / 2.0, 0.0), toward = normalize(-middle);
  vec3 right = normalize(vec3(toward.z + 1e-6, 0.0, -toward.x)), up = cross(toward, right);
  float rise = max(toward.y, 0.0);
  vec2 half_size = MARGIN * vec2(size.x, size.y * (1.0 + SUNK) / 2.0 * up.y + size.x * rise);
  float mirror = (item.w & 4u) == 0u ? 1.0 : -1.0;
  vec3 center = middle * unit * clip;
  vec3 across = right * (half_size.x * mirror * unit) * clip, along = up * (half_size.y * unit) * clip;
  vec3 projected = center + across * corner.x + along * corner.y;
  float sorted = center.z + (for_sun ? 0.15 : -0.5) * model_size.x * scale * unit;
  gl_Position = clip_position(projected * vec3(screen.zw, 1.0), sorted);
  on_sprite = corner;

  // The same two axes in pixels, and the square around them. A point counts its rows downward.
  vec2 a = (across.xy - center.xy * across.z / center.z) * screen.xy / center.z;
  vec2 b = (along.xy - center.xy * along.z / center.z) * screen.xy / center.z;
  gl_PointSize = max(2.0 * max(abs(a.x) + abs(b.x), abs(a.y) + abs(b.y)), 1.0);
  from_point = vec4(b.y, -a.y, b.x, -a.x) * gl_PointSize / (a.x * b.y - a.y * b.x);
  if (left == 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);

  float chance = float((item.x ^ item.z) * 0x9e3779b1u >> 24) / 255.0;
  float row = min(asin(rise) / radians(90.0) * (ELEVATIONS - 1.0), ELEVATIONS - 1.001);
  float level = log2(footprint * min(TILE_WIDTH / half_size.x, TILE_HEIGHT / half_size.y) / 2.0) - 0.6;
  tile = vec4(float(item.w & 3u), floor(row), smoothstep(0.3, 0.7, fract(row)), mesh_share);
  frame = vec4(center.z, length(model_size) * scale * left * unit, level, chance);
  facing = vec4(toward, mirror);
}
