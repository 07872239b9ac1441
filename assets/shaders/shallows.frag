#version 330 core
// Water over a terrain: the bed shows through it, and the land is mirrored in it. It links with sea.frag.

uniform vec3 water_color;
uniform float water_level;
uniform float clarity; // The depth at which the bed starts to fade.
uniform vec4 sea_bed;  // West, north, east and south of where it is known.
uniform vec2 relief;

float water_distance(vec3 way);
vec3 waves(vec3 way, float away);
vec3 water_normal(vec3 way, vec3 wave);
vec3 daylight(float sun);
vec3 water_surface(vec3 body, vec3 way, vec3 normal, float sun, vec4 land);
float height_under(vec3 position);
vec3 glimpse(vec3 position);

float water_depth(float height) { return water_level - height; }

// Follows a ray up from the water in a few growing strides. They start at random, so a ridge that falls between two
// blurs, as it would on ripples.
vec4 mirrored_land(vec3 from, vec3 way, bool wanted) {
  const float STRIDES = 12.0;
  float reach = min((relief.x + relief.y - water_level) / way.y, 0.6), before = 0.0, clearance = 0.0;
  float stride = fract(sin(dot(from.xz, vec2(7919.0, 10477.0)) / max(length(from), 1e-9)) * 4375.5) + 0.2;
  for (; stride < STRIDES && wanted; stride++) {
    float along = reach * stride * stride / (STRIDES * STRIDES);
    float above = from.y + way.y * along - height_under(from + way * along);
    if (above < 0.0) {
      before = mix(before, along, clearance > 0.0 ? clearance / (clearance - above) : 1.0);
      break;
    }
    before = along;
    clearance = above;
  }
  return vec4(glimpse(from + way * before), wanted && stride < STRIDES ? 1.0 : 0.0);
}

vec3 flood(vec3 ground, vec3 bed, vec3 way, float depth, float sun) {
  float away = water_distance(way);
  vec3 surface = way * away, wave = waves(way, away), normal = water_normal(way, wave);

  // The bed drops away toward the edge of the map, or that would show as a square in the sea.
  vec2 inside = min(min(surface.xz, bed.xz) - sea_bed.xy, sea_bed.zw - max(surface.xz, bed.xz));
  vec2 fade = smoothstep(0.0, 0.08, inside);
  float known = fade.x * fade.y, murk = max(depth, 0.0) / clarity / max(known, 1e-4);

  // Shallows take a pale, greener shade of the water's color, and red is the first to go from the bed's.
  vec3 hue = sqrt(water_color / max(max(water_color.r, water_color.g), max(water_color.b, 1e-4)));
  vec3 scattered = mix(water_color, water_color * vec3(2.2, 4.0, 2.2), exp(-murk * (0.45 + 0.08 * murk)));
  vec3 body = mix(scattered * daylight(mix(1.0, sun, 0.6 * known)), ground, 0.8 * exp(-murk * (3.8 - 2.9 * hue)));
  float foam = 1.0 - smoothstep(0.0, 0.05, murk + 0.1 * wave.z);
  body = mix(body, 0.75 * daylight(sun), 0.3 * foam);

  vec3 upward = reflect(way, normalize(normal + vec3(0.04 * way.x, 1.0, 0.04 * way.z)));
  vec4 land = mirrored_land(surface, vec3(upward.x, max(upward.y, 1e-3), upward.z), depth > 0.0 && known > 0.0);
  vec3 water = water_surface(body, way, normal, mix(1.0, sun, known), vec4(land.rgb, land.a * known));
  return mix(ground, water, smoothstep(0.0, 0.015, murk));
}
