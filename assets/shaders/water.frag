#version 330 core
// Water is no mesh but a plane that each ray meets, so it reaches the horizon and never fights the shore for depth.

uniform sampler3D grain;
uniform vec3 toward_sun, sunlight, ambient, water_color;
uniform float water_level, pixel;
uniform float clarity;   // The depth at which the bed starts to fade.
uniform vec4 sea_bed;    // West, north, east and south of where it is known.
uniform vec4 wave_frame; // The eye's place in the grain, and periods per unit.

vec3 sky_color(vec3 way);

float water_depth(float height) { return water_level - height; }

float water_distance(vec3 way) { return min(water_level, -1e-9) / min(way.y, -1e-6); }

// A slope in xy and a height in z. Of all sizes of waves, it takes the two that are a few pixels long at this distance.
vec3 waves(vec3 way, float away) {
  float footprint = away * pixel * wave_frame.w / sqrt(max(-way.y, 0.004));
  float octave = clamp(-log2(footprint * 150.0), 0.0, 12.0), whole = floor(octave);
  vec2 at = (way.xz * away * wave_frame.w + wave_frame.xz) * exp2(whole);
  vec3 large = textureLod(grain, vec3(at.x, 0.137 * whole, at.y * 2.0), 0.0).xzw - 0.5;
  vec3 small = textureLod(grain, vec3(at.x * 2.0, 0.137 * (whole + 1.0), at.y * 4.0), 0.0).xzw - 0.5;
  return mix(large, small, octave - whole) * min(1.0 / (footprint * 150.0), 1.0) * (0.5 + 0.08 * octave);
}

vec3 daylight(float sun) { return sunlight * max(toward_sun.y, 0.0) * sun + ambient; }

// Adds the reflections of the sky and the sun to the light that comes up from below.
vec3 surface(vec3 body, vec3 way, vec3 wave, float sun) {
  // Far away only the sides of the waves that face the eye are seen, so the sea is darker than the horizon.
  vec3 normal = normalize(vec3(-0.2 * wave.x - 0.07 * way.x, 1.0, -0.3 * wave.y - 0.07 * way.z));
  float grazing = 1.0 - clamp(-dot(way, normal), 0.0, 1.0), squared = grazing * grazing;
  float fresnel = 0.02 + 0.9 * squared * squared * grazing;
  vec3 mirrored = reflect(way, normal);
  mirrored.y = abs(mirrored.y);
  float glint = 1.0 / (1.0 + 90.0 * (1.0 - dot(mirrored, toward_sun)));
  return mix(body, sky_color(mirrored), fresnel) + sunlight * (sun * glint * glint * (0.03 + 2.5 * fresnel));
}

vec3 below_horizon(vec3 way, out float away) {
  away = water_distance(way);
  return surface(water_color * daylight(1.0), way, waves(way, away), 1.0);
}

vec3 flood(vec3 ground, vec3 way, float depth, float sun) {
  float away = water_distance(way);
  vec3 wave = waves(way, away);

  // The bed drops away toward the edge of the map, or that would show as a square in the sea.
  vec2 inside = min(way.xz * away - sea_bed.xy, sea_bed.zw - way.xz * away);
  vec2 known = smoothstep(0.0, 0.12, inside);
  float murk = max(depth, 0.0) / clarity / max(known.x * known.y, 1e-4);

  // Shallows take a pale, greener shade of the water's color, and red is the first to go from the bed's.
  vec3 hue = sqrt(water_color / max(max(water_color.r, water_color.g), max(water_color.b, 1e-4)));
  vec3 shallow = water_color * vec3(2.2, 4.6, 2.5);
  vec3 scattered = mix(water_color, shallow, exp(-0.55 * murk)) * daylight(mix(1.0, sun, 0.6 * known.x * known.y));
  vec3 body = mix(scattered, ground, 0.8 * exp(-murk * (4.2 - 3.0 * hue)));

  float foam = 1.0 - smoothstep(0.0, 0.05, murk + 0.1 * wave.z);
  body = mix(body, 0.75 * daylight(sun), 0.3 * foam);
  vec3 water = surface(body, way, wave, mix(1.0, sun, known.x * known.y));
  return mix(ground, water, smoothstep(0.0, 0.015, murk));
}
