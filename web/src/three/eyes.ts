// Cameras, as culling needs them.
import { type Camera, Matrix4, WebGPUCoordinateSystem } from 'three';

import { View } from '../index.js';

const product = new Matrix4();

export class Eye {
  readonly view = new View();
  readonly clipFromWorld = new Matrix4();
  /** The camera turns the screen over, which three.js does not make up for. */
  mirrored = false;

  /** Returns whether the camera is not as it was at the last call. */
  follow(camera: Camera): boolean {
    const { projectionMatrix, matrixWorldInverse, coordinateSystem } = camera;
    // Earlier versions of three.js lack it.
    const reversedDepth = (camera as Partial<Camera>).reversedDepth === true;
    const depthRange =
      reversedDepth || coordinateSystem === WebGPUCoordinateSystem
        ? 'zero_to_one'
        : 'minus_one_to_one';
    product.multiplyMatrices(projectionMatrix, matrixWorldInverse);
    const { view, clipFromWorld } = this;
    const same =
      view.reversedZ === reversedDepth &&
      view.depthRange === depthRange &&
      clipFromWorld.equals(product);
    clipFromWorld.copy(product);
    view.reversedZ = reversedDepth;
    view.depthRange = depthRange;

    // With rows for right, up and away, a camera that does not mirror has a negative determinant.
    const m = clipFromWorld.elements;
    const away = m[3] !== 0 || m[7] !== 0 || m[11] !== 0 ? 3 : 2;
    const determinant =
      m[away] * (m[4] * m[9] - m[5] * m[8]) +
      m[away + 4] * (m[8] * m[1] - m[9] * m[0]) +
      m[away + 8] * (m[0] * m[5] - m[1] * m[4]);
    this.mirrored = determinant > 0 !== (away === 2 && reversedDepth);
    return !same;
  }
}

/** The cameras that one cull is for. */
export class Eyes {
  readonly each: readonly Eye[];
  /** What any of them sees. */
  readonly view: View;

  constructor(count: number) {
    this.each = Array.from({ length: count }, () => new Eye());
    this.view = count === 1 ? this.each[0].view : View.unionOf(this.each.map(({ view }) => view));
  }
}
