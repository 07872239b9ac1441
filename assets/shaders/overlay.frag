#version 330 core

in vec2 within;
flat in vec2 size;
flat in vec3 quad_shape;
flat in vec4 quad_ink;

uniform sampler2D atlas;

out vec4 color;

void main() {
  float radius = min(quad_shape.z, 0.5 * min(size.x, size.y));
  vec2 past_corner = max(abs(within - 0.5 * size) - 0.5 * size + radius, 0.0);
  float box = radius > 0.0 ? clamp(radius + 0.5 - length(past_corner), 0.0, 1.0) : 1.0;
  // Blending in sRGB thins light text on a dark ground, which the power makes up for.
  float glyph = pow(texelFetch(atlas, ivec2(clamp(quad_shape.xy + within, 0.0, 1023.0)), 0).r + 1e-9, 0.8);
  color = vec4(quad_ink.rgb, quad_ink.a * (quad_shape.x < 0.0 ? box : glyph));
}
