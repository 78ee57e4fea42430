// Draws the scene with WebGL 2, and tells which cluster is under a pixel.
import { multiply, translation } from './math.js';
import { FIELD, RECORD_SIZE, clusterOf, geometryOf, slotOwner } from './data.js';
import { clipFromWorld, viewFromWorld } from './camera.js';
import { COLOUR_MODES, REGIONS } from './state.js';
import { RAMP, RESULT_COLOURS } from './palette.js';
import {
  MESH_SHADERS, NEVER_SEEN_BIT, OVERLAY_SHADERS, PICK_MODE, SLOTS_PER_ROW, linkProgram,
} from './shaders.js';
import { overlayShapes } from './overlay.js';

/** @typedef {import('./state.js').State} State */

/**
 * @param {WebGL2RenderingContext} gl
 * @param {import('./data.js').Mesh} mesh
 */
function uploadMesh(gl, mesh) {
  const { positions, clusters, indices } = geometryOf(mesh);
  const chances = new Uint8ClampedArray(4 * clusters.length);
  clusters.forEach((cluster, vertex) => {
    const at = cluster * RECORD_SIZE + FIELD.chances;
    for (let k = 0; k < 3; ++k) chances[4 * vertex + k] = 255 * mesh.records[at + k];
  });
  /** @type {(target: number, values: ArrayBufferView) => void} */
  const upload = (target, values) => {
    gl.bindBuffer(target, gl.createBuffer());
    gl.bufferData(target, values, gl.STATIC_DRAW);
  };
  const vertexArray = gl.createVertexArray();
  gl.bindVertexArray(vertexArray);
  upload(gl.ARRAY_BUFFER, positions);
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
  upload(gl.ARRAY_BUFFER, clusters);
  gl.vertexAttribIPointer(1, 1, gl.UNSIGNED_INT, 0, 0);
  upload(gl.ARRAY_BUFFER, chances);
  gl.vertexAttribPointer(2, 4, gl.UNSIGNED_BYTE, true, 0, 0);
  upload(gl.ELEMENT_ARRAY_BUFFER, indices);
  for (const location of [0, 1, 2]) gl.enableVertexAttribArray(location);
  return { vertexArray, indexCount: indices.length };
}

/**
 * One pixel of colour and depth.
 * @param {WebGL2RenderingContext} gl
 */
function createPickTarget(gl) {
  const framebuffer = gl.createFramebuffer();
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  const parts = [[gl.COLOR_ATTACHMENT0, gl.RGBA8], [gl.DEPTH_ATTACHMENT, gl.DEPTH_COMPONENT24]];
  for (const [attachment, format] of parts) {
    const buffer = gl.createRenderbuffer();
    gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
    gl.renderbufferStorage(gl.RENDERBUFFER, format, 1, 1);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, attachment, gl.RENDERBUFFER, buffer);
  }
  return framebuffer;
}

export class Renderer {
  /**
   * @param {WebGL2RenderingContext} gl
   * @param {import('./data.js').Scene} scene
   */
  constructor(gl, scene) {
    this.gl = gl;
    this.scene = scene;
    this.meshProgram = linkProgram(gl, MESH_SHADERS);
    this.overlayProgram = linkProgram(gl, OVERLAY_SHADERS);
    this.meshes = scene.meshes.map((mesh) => uploadMesh(gl, mesh));
    this.pickTarget = createPickTarget(gl);

    const rows = Math.floor(scene.slotCount / SLOTS_PER_ROW) + 1;
    if (rows > gl.getParameter(gl.MAX_TEXTURE_SIZE)) throw new Error('it has too many clusters');
    this.results = new Uint8Array(rows * SLOTS_PER_ROW);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.R8UI, SLOTS_PER_ROW, rows);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);

    // The overlay's buffer stays bound from here on.
    this.overlayArray = gl.createVertexArray();
    gl.bindVertexArray(this.overlayArray);
    gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
    gl.vertexAttribPointer(0, 4, gl.FLOAT, false, 28, 0);
    gl.vertexAttribPointer(1, 3, gl.FLOAT, false, 28, 16);
    for (const location of [0, 1]) gl.enableVertexAttribArray(location);
    gl.enable(gl.DEPTH_TEST);
  }

  /**
   * @param {State} state
   * @param {Uint8Array} results
   */
  draw(state, results) {
    const { gl } = this;
    const { neverSeen } = this.scene;
    this.results.set(results.map((result, slot) => result + NEVER_SEEN_BIT * neverSeen[slot]));
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, SLOTS_PER_ROW, this.results.length / SLOTS_PER_ROW,
      gl.RED_INTEGER, gl.UNSIGNED_BYTE, this.results);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    this.drawMeshes(state, COLOUR_MODES.indexOf(state.colour));
    if (state.selected >= 0) this.drawHiddenPieces(state);
    this.drawOverlay(state);
  }

  /**
   * The slot drawn at fractions of the view's width and height from its top left, or -1.
   * @param {State} state
   * @param {number} x
   * @param {number} y
   */
  pick(state, x, y) {
    const { gl } = this;
    const [width, height] = [gl.drawingBufferWidth, gl.drawingBufferHeight];
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.pickTarget);
    gl.viewport(-Math.floor(x * width), -Math.floor((1 - y) * height), width, height);
    this.drawMeshes(state, PICK_MODE);
    const pixel = new Uint8Array(4);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    return new DataView(pixel.buffer).getUint32(0, true) - 1;
  }

  /**
   * @param {State} state
   * @param {number} mode
   */
  drawMeshes(state, mode) {
    const { gl, meshProgram: { handle, at } } = this;
    gl.disable(gl.BLEND);
    gl.depthMask(true);
    gl.depthFunc(gl.LESS);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.useProgram(handle);
    gl.uniform1i(at('mode'), mode);
    gl.uniform1i(at('region'), state.region);
    gl.uniform1f(at('top'), REGIONS[state.region].top);
    gl.uniform1i(at('selected'), state.selected);
    gl.uniform1i(at('hideDropped'), Number(state.hideDropped));
    gl.uniform1i(at('onlyUnseen'), Number(state.onlyUnseen));
    gl.uniform1i(at('dimDropped'), Number(state.frozen !== null));
    gl.uniform3fv(at('ramp'), RAMP.flat());
    gl.uniform3fv(at('resultColours'), RESULT_COLOURS.flat());

    const [clip, view] = [clipFromWorld(state.camera), viewFromWorld(state.camera)];
    for (const instance of this.scene.instances) {
      if (state.solo >= 0 && instance.mesh.report.index !== state.solo) continue;
      const { indexCount } = this.bindInstance(instance, clip, view);
      gl.drawElements(gl.TRIANGLES, indexCount, gl.UNSIGNED_INT, 0);
    }
  }

  /**
   * @param {import('./data.js').Instance} instance
   * @param {number[]} clip From world space.
   * @param {number[]} view From world space.
   */
  bindInstance({ mesh, worldFromObject, mirrored, firstSlot }, clip, view) {
    const { gl, meshProgram: { at } } = this;
    const uploaded = this.meshes[mesh.report.index];
    const worldFromMesh = multiply(worldFromObject, translation(mesh.centre));
    gl.uniformMatrix4fv(at('clipFromMesh'), false, multiply(clip, worldFromMesh));
    gl.uniformMatrix4fv(at('viewFromMesh'), false, multiply(view, worldFromMesh));
    gl.uniform1i(at('firstSlot'), firstSlot);
    gl.uniform1i(at('doubleSided'), Number(mesh.packed.doubleSided));
    gl.frontFace(mesh.packed.clockwise === mirrored ? gl.CCW : gl.CW);
    gl.bindVertexArray(uploaded.vertexArray);
    return uploaded;
  }

  /**
   * A cluster's pieces may lie apart, so those that the meshes hide show through them.
   * @param {State} state
   */
  drawHiddenPieces({ camera, selected }) {
    const { gl } = this;
    const { instance, cluster } = slotOwner(this.scene, selected);
    this.bindInstance(instance, clipFromWorld(camera), viewFromWorld(camera));
    const { first, triangles } = instance.mesh.packed.indices
      ? clusterOf(instance.mesh, cluster) : { first: 12 * cluster, triangles: 12 };
    gl.enable(gl.BLEND);
    gl.blendColor(0, 0, 0, 0.55);
    gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
    gl.depthMask(false);
    gl.depthFunc(gl.GREATER);
    gl.drawElements(gl.TRIANGLES, 3 * triangles, gl.UNSIGNED_INT, 12 * first);
  }

  /** @param {State} state */
  drawOverlay(state) {
    const { gl, overlayProgram: { handle, at } } = this;
    gl.useProgram(handle);
    gl.bindVertexArray(this.overlayArray);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.depthMask(false);
    for (const { filled, colour, vertices } of overlayShapes(this.scene, state)) {
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(vertices.flat()), gl.STREAM_DRAW);
      // What the meshes hide still shows, faintly.
      for (const [test, strength] of [[gl.GREATER, 0.35], [gl.LEQUAL, 1]]) {
        gl.depthFunc(test);
        gl.uniform4f(at('colour'), colour[0], colour[1], colour[2], colour[3] * strength);
        gl.drawArrays(filled ? gl.TRIANGLES : gl.LINES, 0, vertices.length);
      }
    }
  }
}
