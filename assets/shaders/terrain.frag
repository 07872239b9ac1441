#version 330 core
// Records what each pixel shows, for ground.frag.

in float depth;
in vec2 lattice;
flat in float side;

uniform float nearest, depth_scale;

// The depth; and minus the number of a cut side, or else how much of the pixel a triangle's edge covers.
out vec2 hit;

void main() {
  vec3 lines = vec3(lattice, lattice.x - lattice.y);
  vec3 pixels = abs(fract(lines + 0.5) - 0.5) / max(fwidth(lines), 1e-6);
  float edge = clamp(1.1 - 1.2 * min(pixels.x, min(pixels.y, pixels.z)), 0.0, 1.0);
  hit = vec2(depth, side > 0.0 ? -side : edge);
  gl_FragDepth = log2(max(depth / nearest, 1.0)) * depth_scale;
}
