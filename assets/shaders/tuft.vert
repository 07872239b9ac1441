#version 330 core
// Stands a card that faces the eye on each tuft of engine/render/cover/tufts.h. It links with projection.vert.

uniform samplerBuffer tufts;
uniform mat3 clip;
uniform float unit, shore; // A world unit, and the height from the eye below which the sea lets nothing grow.

out vec2 on_card;   // In blades from the middle, and in heights of the tuft.
out vec2 on_flower; // In its radii.
flat out vec3 tuft; // Half its blades, a chance, and the sign of its flower.

vec4 clip_position(vec3 projected, float sorted);

void main() {
  vec4 place = texelFetch(tufts, gl_VertexID / 6 * 2), shape = texelFetch(tufts, gl_VertexID / 6 * 2 + 1);
  vec2 corner = vec2(2 * (0x32 >> gl_VertexID % 6 & 1) - 1, 0x2c >> gl_VertexID % 6 & 1);
  vec2 ahead = normalize(place.xz + 1e-9);
  float height = place.y > shore ? place.w : 0.0, rise = mix(-0.15, 1.0, corner.y);

  // Seen from above, it leans away, or it would show as a line.
  vec2 aside = vec2(-ahead.y, ahead.x) * shape.x * corner.x + ahead * height * rise * max(-normalize(place.xyz).y, 0.0);
  vec3 projected = (place.xyz + vec3(aside.x, height * rise, aside.y)) * unit * clip;
  gl_Position = clip_position(projected, projected.z);
  on_card = vec2(corner.x * shape.y / 2.0, rise);
  on_flower = vec2(shape.x * corner.x, 1.4 * height * (rise - 0.85)) / max(abs(shape.w), 1e-20);
  tuft = vec3(shape.y / 2.0, shape.z, sign(shape.w));
}
