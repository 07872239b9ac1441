#version 330 core
// Shades the pixels that show no terrain: the sky, and below it the open sea or the floor.

uniform sampler3D grain;
uniform mat3 rays;
uniform vec3 toward_sun, sunlight;
uniform float pixel, clouds;

out vec4 color;

vec3 sky_color(vec3 way);
vec3 horizon_color(vec3 way);
vec3 through_air(vec3 light, vec3 way, float away);
vec3 below_horizon(vec3 way, out float away);
vec3 tone_map(vec3 light);
vec3 to_srgb(vec3 light);

// How much thin, high cloud lies along a ray.
float cirrus(vec3 way) {
  vec2 at = way.xz / (max(way.y, 0.0) + 0.09);
  vec4 broad = textureLod(grain, vec3(at * vec2(0.021, 0.034), 0.3), 0.0) - 0.5;
  float streaks = textureLod(grain, vec3(at * vec2(0.07, 0.21) + 0.06 * broad.xy, 0.7), 0.0).a - 0.5;
  return clouds * smoothstep(0.0, 0.55, broad.a + 0.45 * streaks) * smoothstep(0.01, 0.14, way.y);
}

void main() {
  vec3 way = normalize(rays * vec3(gl_FragCoord.xy, 1.0));
  float disk = 1.0 - smoothstep(0.008, 0.011 + pixel, distance(way, toward_sun));
  vec3 cloud = dot(horizon_color(way), vec3(0.33)) * mix(vec3(1.0), sunlight / max(sunlight.r, 0.1), 0.5) * 1.7;
  vec3 above = mix(sky_color(way), cloud, 0.6 * cirrus(way)) + 12.0 * disk * sunlight;

  float away;
  vec3 below = below_horizon(way, away);
  below = through_air(below, way, away);

  // Half a step of noise keeps smooth gradients from breaking into bands.
  float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
  color = vec4(to_srgb(tone_map(way.y > 0.0 ? above : below)) + dither * 0.98 / 255.0, 1.0);
}
