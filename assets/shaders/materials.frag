#version 330 core
// The ground from close by. Each pixel is of one material, which gives the paint its texture and its relief. All of it
// comes from solid noise and solid cells, so nothing stretches on a cliff. It links with stones.frag.

uniform sampler2D first_materials, second_materials; // See engine/render/cover/materials.h.
uniform sampler3D grain;
uniform vec4 close_frame; // The eye's place in a period of 1024 meters, and periods per unit.
uniform vec2 extent;
uniform float meter, spacing, close_reach;
uniform bool painted;

vec4 sample_map(sampler2D map, vec2 uv, float level);
vec2 uv_under(vec3 position);
vec4 natural_weights(float height, vec3 normal, float chance);
float beach_share(float height, vec3 normal);
float find_stone(vec3 at, int period, out vec3 own, out vec4 border);

const int GRASS = 0, SNOW = 1, ROAD = 2, ROCK = 3, SCREE = 4, SAND = 5, FOREST = 6, EARTH = 7;
const float PERIOD = 1024.0, ROAD_RANGE = 2.0;
const mat3 TURN = mat3(2, 2, -1, -1, 2, 2, 2, -1, 2); // And triple, in whole numbers, which keeps the period.

int material;
float strength, across_road;
vec3 place;                   // In periods.
vec4 fields, patches, lumps;  // Grain of 21, 2.7 and 0.44 meters.

float material_share(vec3 position) { return 1.0 - smoothstep(0.4, 1.0, length(position) / close_reach); }

float visible(float meters, float footprint) { return smoothstep(0.7, 2.2, meters * meter / footprint); }

// Each size of grain is pushed about by a larger one, so that its period never shows.
vec4 grain_at(vec3 at, vec3 push) { return textureLod(grain, at + push, 0.0) - 0.5; }

void choose(inout float most, float weight, int candidate) {
  material = weight > most ? candidate : material;
  most = max(weight, most);
}

// The paint blurs over a whole cell between two materials. This leads to the side of the border that is pure.
vec2 toward_pure_paint(vec2 uv, vec4 weights) {
  vec2 stride = 0.5 * spacing / extent;
  vec4 own = vec4(equal(ivec4(material), ivec4(GRASS, SNOW, ROAD, ROCK)));
  vec4 sides = own - (1.0 - own) * vec4(0.5, 1.0, 1.0, 1.0);
  vec2 rise = vec2(dot(sample_map(first_materials, uv + vec2(stride.x, 0.0), 0.0) - weights, sides),
                   dot(sample_map(first_materials, uv + vec2(0.0, stride.y), 0.0) - weights, sides));
  float missing = dot(own, vec4(1.0)) - dot(weights, sides);
  return stride * rise / (length(rise) + 0.03) * min(2.2 * missing * missing, 1.3);
}

// Changes how far `aside` the paint is read, and returns how much of the common grain the material leaves.
float find_material(vec3 position, float height, float footprint, vec3 normal, float chance, inout vec2 aside) {
  place = position * close_frame.w + close_frame.xyz;
  fields = grain_at(TURN * place, vec3(0.0));
  patches = grain_at(TURN * place * 8.0, 0.25 * fields.yzx) * visible(2.7, footprint);
  lumps = grain_at(TURN * TURN * place * 16.0, 0.04 * patches.xyz + 0.6 * fields.xyz) * visible(0.44, footprint);
  vec2 uv = uv_under(position);
  vec4 first = sample_map(first_materials, uv, 0.0), second = sample_map(second_materials, uv, 0.0);
  vec4 natural = natural_weights(height, normal, chance) * (1.0 - beach_share(height, normal));
  vec4 weights = painted ? first : vec4(natural.x + natural.y, natural.w, 0.0, natural.z);
  second.y = painted ? second.y : beach_share(height, normal);

  // The edge of a road that the map carries follows its line, and not the cells that were painted.
  across_road = abs(second.a * 255.0 - 128.0) / 127.0 * ROAD_RANGE;
  vec4 fray = 0.5 * patches + 0.4 * lumps;
  float paved = across_road < 1.0 ? 9.0 * weights.z * float(across_road + 0.2 * fray.y < 0.5) : weights.z * (1.0 + fray.y);

  // What no name tells is rock where it is steep, and else earth.
  float most = 1.0 - dot(weights, vec4(1.0)) - dot(second.xyz, vec3(1.0));
  material = normal.y + 0.15 * fray.a < 0.78 ? ROCK : EARTH;
  choose(most, weights.x * (1.0 + fray.x), GRASS);
  choose(most, weights.y * (1.0 - fray.a), SNOW);
  choose(most, paved, ROAD);
  choose(most, weights.w * (1.0 + 2.0 * fray.a), ROCK);
  choose(most, second.x * (1.0 + 2.0 * fray.z), SCREE);
  choose(most, second.y * (1.0 - fray.x), SAND);
  choose(most, second.z * (1.0 - fray.y), FOREST);
  strength = material_share(position);
  aside = mix(aside, toward_pure_paint(uv, first), strength);
  bool is_smooth = material == SNOW || material == SAND || material == ROAD;
  return mix(1.0, is_smooth ? (material == SAND ? 0.1 : 0.25) : material == GRASS || material == FOREST ? 0.6 : 0.85, strength);
}

struct Relief {
  vec3 bumps; // A gradient.
  vec3 tone;  // The logarithm of what the paint is multiplied by.
};

// Slabs of four sizes, that lie in tilted beds. Each stands out of its neighbors or back, with a shadow at the step.
Relief slabs(float footprint) {
  const mat3 BEDS = mat3(1, 1, -1, 0, 3, 0, 1, 0, 1);
  Relief relief = Relief(vec3(0.0), vec3(0.0));
  vec3 bent = BEDS * (place * PERIOD + 1.5 * fields.xyz + 0.25 * patches.xyz + 0.05 * lumps.xyz);
  vec4 broken = smoothstep(-0.15, 0.2, vec4(patches.z, patches.x + fields.a, patches.y, patches.a) + 0.4 * lumps.a);
  for (float size = 32.0; size > 0.4; size /= 4.0) {
    vec3 own;
    vec4 border;
    float inside = find_stone(bent / size, int(PERIOD / size), own, border), shown = visible(0.25 * size, footprint);
    float blur = 3.0 * footprint / (size * meter), width = 0.22 * abs(border.w) * broken.x;
    float step = (1.0 - smoothstep(0.0, width + blur, inside)) * width / (width + 0.5 * blur);
    relief.bumps += shown * (0.42 * (own.yzx - 0.5) + 1.1 * step * sign(border.w) * normalize(border.xyz * BEDS));
    relief.tone += shown * (0.16 * (0.6 - own.y) + (own.z - 0.5) * vec3(0.05, 0.0, -0.06) - 0.7 * step * float(border.w > 0.0));
    broken = broken.yzwx;
    if (material != ROCK || visible(size / 16.0, footprint) == 0.0) break;
  }
  return relief;
}

// Loose stones of three sizes. Only some cells are taken, and the smaller lie between the larger.
Relief loose_stones(float footprint) {
  bool is_scree = material == SCREE, is_stony = is_scree || material == ROAD || material == EARTH;
  float size = is_scree ? 1.0 : 0.25, taken = is_scree ? 0.1 + 0.4 * patches.a : 0.02, open = 1.0;
  vec3 bent = TURN * (place * PERIOD + 0.04 * size * lumps.xyz) / 2.0;
  Relief relief = Relief(vec3(0.0), vec3(0.0));
  for (int octave = 0; octave < 3; octave++) {
    vec3 own;
    vec4 border;
    float inside = find_stone(bent / size, int(PERIOD / size) / 2, own, border), blur = footprint / (size * meter);
    float is_taken = float(own.x < taken) * open * visible(0.5 * size, footprint);
    float gap = (1.0 - smoothstep(0.0, 0.12 + 2.0 * blur, inside)) * 0.12 / (0.12 + blur);
    float bevel = 1.0 - smoothstep(0.3 * own.z, 0.3 * own.z + 0.08 + blur, inside);
    relief.bumps += is_taken * (0.8 * (own.yzx - 0.5) - 0.36 * bevel * (border.xyz * TURN));
    relief.tone += is_taken * (0.55 * (own.y - 0.4) + (own.z - 0.5) * vec3(0.05, 0.0, -0.05) - (is_scree ? 1.1 : 0.6) * gap);
    open *= 1.0 - is_taken;
    taken += is_scree ? 0.5 : 0.14;
    size /= 4.0;
    if (!is_stony || visible(0.5 * size, footprint) == 0.0) break;
  }
  return relief;
}

// Wind ripples that wander and fork, with a gentle side and a steep one.
vec3 ripples(float wavelength, float footprint) {
  const vec3 WIND = vec3(0.875, 0.0, 0.5);
  float phase = fract(dot(place, WIND) * (PERIOD / wavelength) + 4.5 * patches.a + 0.55 * lumps.a);
  float slope = sin(6.283 * phase) + 0.35 * sin(12.566 * phase + 1.57);
  return WIND * slope * visible(0.25 * wavelength, footprint) * (0.7 + 1.5 * patches.x);
}

vec3 apply_material(vec3 albedo, float footprint, inout vec3 normal) {
  vec4 fine = grain_at(TURN * place * 640.0, 0.07 * lumps.xyz + 0.35 * patches.zxy + fields.xyz) * visible(0.035, footprint);
  vec3 rippled = ripples(material == SAND ? 0.125 : 0.5, footprint) * smoothstep(0.8, 0.92, normal.y);
  Relief relief;
  float gray = dot(albedo, vec3(0.3, 0.5, 0.2));
  if (material == GRASS) {
    relief.bumps = 0.3 * lumps.xyz + 0.7 * fine.xyz;
    relief.tone = (0.7 * patches.a + fields.a) * vec3(0.6, 0.28, 0.15) + 0.45 * lumps.a + 1.1 * fine.a;
    albedo = mix(albedo, gray * vec3(1.1, 1.0, 0.7), 0.2 * strength);
  } else if (material == FOREST) {
    // Fallen needles lie in drifts between the moss.
    float litter = smoothstep(-0.3, 0.3, fields.a + 0.5 * patches.a + 0.6 * lumps.a + 0.9 * fine.a);
    albedo = mix(albedo, min(gray, 0.05) * vec3(1.9, 1.5, 0.8), (0.2 + 0.6 * litter) * visible(0.5, footprint) * strength);
    relief = Relief(0.5 * lumps.xyz + fine.xyz, vec3(0.5 * lumps.a + 1.5 * fine.a + 0.3 * visible(0.3, footprint)));
  } else if (material == SNOW) {
    relief.bumps = 0.42 * patches.xyz + 0.22 * lumps.xyz + 0.25 * fine.xyz + 0.1 * rippled;
    relief.tone = step(0.42, fine.a) - vec3(0.26, 0.21, 0.13) * visible(0.5, footprint);
  } else if (material == SAND) {
    relief = Relief(0.04 * patches.xyz + 0.1 * fine.xyz + 0.17 * rippled, vec3(0.07 * patches.a + 0.16 * fine.a));
  } else if (material == ROCK) {
    // Folded at zero, the lumps meet in sharp creases.
    relief = slabs(footprint);
    relief.bumps += 0.5 * lumps.xyz * clamp(30.0 * lumps.a, -1.0, 1.0) + 0.6 * fine.xyz;
    relief.tone += 0.3 * lumps.z + 0.7 * fine.a + patches.y * vec3(0.16, 0.05, -0.08);
  } else {
    // Wheels wear two smooth, pale tracks in a road, and leave a rougher crown between them.
    float worn = float(material == ROAD) * visible(0.6, footprint);
    float track = worn * (1.0 - smoothstep(0.04, 0.13, abs(across_road - 0.19) + 0.08 * lumps.a));
    relief = loose_stones(footprint);
    relief.bumps = (relief.bumps + 0.25 * lumps.xyz + 0.5 * fine.xyz) * (1.0 - 0.6 * track);
    relief.tone = relief.tone * (1.0 - 0.6 * track) + 0.25 * patches.a + 0.2 * lumps.a + 0.6 * fine.a + 0.32 * track - 0.3 * worn;
  }
  normal = normalize(normal - strength * (relief.bumps - normal * dot(relief.bumps, normal)));
  return albedo * exp(strength * relief.tone);
}
