#version 330 core
// The surface, with detail that the map is too coarse to hold: octaves of grain, down to the size of a pixel.

uniform sampler3D grain;
uniform vec4 grain_frame; // The eye's place in the grain, and periods per unit.
uniform vec2 extent;
uniform float spacing;
uniform bool lit;

vec3 surface_color(vec2 uv, float height, float footprint, vec3 normal, float chance);

// Turns and triples. Being whole numbers, it keeps the grain's period, and so hides where the eye's place wraps.
const mat3 NEXT_OCTAVE = mat3(2, 2, -1, -1, 2, 2, 2, -1, 2);

vec3 cover(vec3 position, vec2 uv, float height, float footprint, inout vec3 normal, out float plain) {
  vec3 at = position * grain_frame.w + grain_frame.xyz, bumps = vec3(0.0);
  vec4 coarse = vec4(0.0);
  mat3 back = mat3(1.0);
  float steep = smoothstep(0.08, 0.3, 1.0 - normal.y), mottle = 0.0, weight = 1.0, size = 1.0 / (16.0 * grain_frame.w);
  for (int octave = 0; octave < 9; octave++) {
    float visible = smoothstep(0.8, 2.4, size / footprint);
    vec4 noise = (textureLod(grain, at, 0.0) - 0.5) * visible;
    // What the map can hold is the map's own: grain of that size only varies the color.
    float unknown = 1.0 - smoothstep(2.0, 6.0, size / spacing);
    // Folded at zero, the grain has sharp creases between its lumps, as rock has.
    float fold = clamp(noise.a * 2.0 * size / footprint, -1.0, 1.0);
    bumps += back * noise.xyz * (unknown * mix(1.0, fold, 0.75 * steep));
    mottle += noise.a * mix(0.4, 1.0 - 0.5 * steep, unknown) + 0.2 * steep * unknown * visible * (abs(fold) - 0.75);
    coarse += noise * weight * unknown;
    weight *= 1.0 - 0.5 * unknown;
    size /= 3.0;
    if (size < 0.8 * footprint) break;
    at = NEXT_OCTAVE * at;
    back = back * transpose(NEXT_OCTAVE) / 3.0;
  }

  // Looking the paint up a little to one side turns its blurred borders into ragged ones.
  plain = 0.0;
  float strength = lit ? 1.0 : 0.0;
  vec3 albedo = surface_color(uv + strength * 1.6 * coarse.xz * spacing / extent, height, footprint, normal,
                              strength * (2.0 * coarse.a + 0.5 * mottle));

  // Rock is rough, and what is pale is mostly snow or sand, and smooth.
  strength *= mix(1.0, 0.3, smoothstep(0.2, 0.6, albedo.g));
  normal = normalize(normal - strength * mix(0.35, 1.0, steep) * (bumps - normal * dot(bumps, normal)));
  return albedo * exp(strength * mottle * mix(vec3(0.62, 0.5, 0.4), vec3(0.6), steep));
}
