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

// How thick the layer of clouds is along a ray; below 0 there are none.
float cloud_depth(vec3 way) {
  vec2 at = way.xz / (max(way.y, 0.0) + 0.09);
  vec4 sum = vec4(0.0);
  at *= vec2(0.03, 0.042);
  // Each octave is bent by those before it. One octave is all that a pixel below the horizon pays for.
  for (float weight = 1.0; weight > 0.1; weight *= 0.6) {
    sum += weight * (textureLod(grain, vec3(at + 0.05 * sum.xy, weight), 0.0) - 0.5);
    at = mat2(2.2, 1.2, -1.2, 2.2) * at;
    if (way.y <= 0.0) break;
  }
  return sum.a - 0.07;
}

// Their thin edges take the color of the sunlight, and their thick middles are in their own shade.
vec3 clouded_sky(vec3 way) {
  float depth = cloud_depth(way), brightness = dot(horizon_color(way), vec3(0.33));
  vec3 edge = mix(vec3(1.0), sunlight / max(sunlight.r, 0.1), 0.85) * 2.3;
  vec3 cloud = brightness * mix(edge, vec3(0.6, 0.66, 0.8), smoothstep(0.15, 0.6, depth));
  return mix(sky_color(way), cloud, 0.75 * clouds * smoothstep(0.0, 0.4, depth) * smoothstep(0.0, 0.1, way.y));
}

void main() {
  vec3 way = normalize(rays * vec3(gl_FragCoord.xy, 1.0));
  float disk = 1.0 - smoothstep(0.008, 0.011 + pixel, distance(way, toward_sun));
  vec3 above = clouded_sky(way) + 12.0 * disk * sunlight;

  float away;
  vec3 below = below_horizon(way, away);
  below = through_air(below, way, away);

  // Half a step of noise keeps smooth gradients from breaking into bands.
  float dither = fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5;
  color = vec4(to_srgb(tone_map(way.y > 0.0 ? above : below)) + dither * 0.98 / 255.0, 1.0);
}
