// The two WebGL programs: one for meshes, one for lines and planes drawn over them.

/** The width of the texture that holds each slot's cull result. */
export const SLOTS_PER_ROW = 4096;
/** Added to that result for what no cell sees. */
export const NEVER_SEEN_BIT = 128;
/** The value of `mode` after those of COLOUR_MODES: it writes slot + 1 as the colour's bytes. */
export const PICK_MODE = 3;

export const MESH_SHADERS = [`
layout(location = 0) in vec3 position;
layout(location = 1) in uint cluster;
layout(location = 2) in vec3 chances;
uniform mat4 clipFromMesh, viewFromMesh;
uniform highp usampler2D results;
uniform int mode, region, firstSlot, selected;
uniform bool hideDropped, dimDropped, onlyUnseen;
uniform float top;
uniform vec3 ramp[5], resultColours[5];
out vec3 viewPosition;
flat out vec4 colour;

vec3 clusterColour(uint id) {
  uint hash = (id + 1u) * 0x9e3779b1u;
  hash = (hash ^ hash >> 15) * 0x85ebca6bu;
  vec2 random = vec2(hash >> 16, hash >> 4 & 0xfffu) / vec2(65536.0, 4096.0);
  vec3 hue = cos(6.2832 * (random.x + vec3(0.0, 0.33, 0.62)));
  return 0.56 + 0.2 * random.y + 0.24 * hue;
}

vec3 chanceColour() {
  float at = clamp(chances[region] / top, 0.0, 0.9999) * 4.0;
  return mix(ramp[int(at)], ramp[int(at) + 1], fract(at));
}

void main() {
  int slot = firstSlot + int(cluster);
  uint facts = texelFetch(results, ivec2(slot % ${SLOTS_PER_ROW}, slot / ${SLOTS_PER_ROW}), 0).r;
  uint result = facts % ${NEVER_SEEN_BIT}u;
  vec3 own = clusterColour(cluster);
  vec3 paint = mode == 0 ? own : chanceColour();
  if (result != 0u && dimDropped && !onlyUnseen) paint = vec3(0.2, 0.22, 0.27) + 0.12 * own.g;
  if (mode == 2) paint = resultColours[result] * (0.74 + 0.36 * own.g);
  colour = slot == selected ? vec4(1.0) : vec4(paint, 0.0);
  if (mode == ${PICK_MODE}) colour = vec4(ivec4(slot + 1) >> ivec4(0, 8, 16, 24) & 255) / 255.0;

  viewPosition = (viewFromMesh * vec4(position, 1.0)).xyz;
  bool leftOut = onlyUnseen ? facts == result : result != 0u && hideDropped;
  gl_Position = leftOut ? vec4(2.0, 2.0, 2.0, 1.0) : clipFromMesh * vec4(position, 1.0);
}`, `
uniform int mode;
uniform bool doubleSided;
in vec3 viewPosition;
flat in vec4 colour;
out vec4 pixel;

void main() {
  vec3 normal = normalize(cross(normalize(dFdx(viewPosition)), normalize(dFdy(viewPosition))));
  vec3 key = normalize(vec3(-0.45, 0.65, 0.6));
  float light = 0.2 + 0.08 * normal.y + 0.62 * max(dot(normal, key), 0.0) + 0.18 * abs(normal.z);
  float shine = 0.1 * pow(max(dot(normal, normalize(key + vec3(0.0, 0.0, 1.0))), 0.0), 40.0);
  if (!gl_FrontFacing && !doubleSided) light *= 0.25;
  light = mix(light, 1.0, colour.a);
  vec3 lit = pow(pow(colour.rgb, vec3(2.2)) * light + shine, vec3(1.0 / 2.2));
  pixel = mode == ${PICK_MODE} ? colour : vec4(lit, 1.0);
}`];

export const OVERLAY_SHADERS = [`
layout(location = 0) in vec4 clipPosition;
layout(location = 1) in vec3 fadeOffset;
out vec3 offset;

void main() {
  offset = fadeOffset;
  gl_Position = clipPosition;
}`, `
uniform vec4 colour;
in vec3 offset;
out vec4 pixel;

void main() {
  pixel = vec4(colour.rgb, 1.0) * colour.a * (1.0 - smoothstep(0.45, 1.0, length(offset)));
}`];

/**
 * @typedef {object} Program
 * @property {WebGLProgram} handle
 * @property {(name: string) => WebGLUniformLocation | null} at
 */

/**
 * `sources` are the vertex shader and the fragment shader.
 * @type {(gl: WebGL2RenderingContext, sources: string[]) => Program}
 */
export function linkProgram(gl, sources) {
  const handle = gl.createProgram();
  if (!handle) throw new Error('WebGL cannot create a program');
  const logs = [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].map((kind, i) => {
    const shader = gl.createShader(kind);
    if (!shader) throw new Error('WebGL cannot create a shader');
    const preamble = '#version 300 es\nprecision highp float;\nprecision highp int;';
    gl.shaderSource(shader, preamble + sources[i]);
    gl.compileShader(shader);
    gl.attachShader(handle, shader);
    return gl.getShaderInfoLog(shader);
  });
  gl.linkProgram(handle);
  if (!gl.getProgramParameter(handle, gl.LINK_STATUS)) {
    throw new Error([...logs, gl.getProgramInfoLog(handle)].join('\n'));
  }
  /** @type {Map<string, WebGLUniformLocation | null>} */
  const locations = new Map();
  /** @type {Program['at']} */
  const at = (name) => {
    if (!locations.has(name)) locations.set(name, gl.getUniformLocation(handle, name));
    return locations.get(name) || null;
  };
  return { handle, at };
}
