// What a material does that matters to culling.
import { LessDepth, LessEqualDepth, Material, NoBlending, NormalBlending } from 'three';

/** The members that only some kinds of material have. */
interface AnyMaterial extends Material {
  readonly wireframe?: boolean;
  readonly displacementMap?: unknown;
  readonly transmission?: number;
  readonly isNodeMaterial?: boolean;
  readonly [node: `${string}Node`]: unknown;
}

const shadings = [
  'Basic',
  'Depth',
  'Distance',
  'Lambert',
  'Matcap',
  'Normal',
  'Phong',
  'Physical',
  'SSS',
  'Standard',
  'Toon',
];
const knownTypes = new Set(
  [...shadings.map((shading) => `Mesh${shading}`), 'Shadow'].flatMap((stem) => [
    `${stem}Material`,
    `${stem}NodeMaterial`,
  ]),
).add('NodeMaterial');

/** Whether the user has said that a shader of their own neither moves vertices nor drops pixels. */
function isVouchedFor(material: Material): boolean {
  return material.userData.backcull === true;
}

/** Whether it draws filled triangles, where the geometry has them. */
export function drawsInPlace(any: Material): boolean {
  const material = any as AnyMaterial;
  // That callback comes after ours, and could change anything.
  if (material.wireframe === true || material.onBeforeRender !== Material.prototype.onBeforeRender)
    return false;
  if (isVouchedFor(material)) return true;
  if (material.displacementMap || !knownTypes.has(material.type) || mayMoveVertices(material))
    return false;
  if (material.isNodeMaterial !== true)
    return material.onBeforeCompile === Material.prototype.onBeforeCompile;
  // A subclass that has not named its type inherits a known one.
  return Object.hasOwn(material.constructor, 'type') && !Object.hasOwn(material, 'setupPosition');
}

/** The offset of 1 that is usual under lines is far less than baked visibility allows for. */
function shiftsDepth({
  polygonOffset,
  polygonOffsetFactor: factor,
  polygonOffsetUnits: units,
}: Material): boolean {
  return polygonOffset && (factor < 0 || units < 0 || factor > 1 || units > 1);
}

/** Whether it shows only where nothing nearer has been drawn. */
export function canBeHidden(any: Material): boolean {
  const material = any as AnyMaterial;
  const { depthTest, depthFunc, stencilWrite } = material;
  return (
    depthTest &&
    (depthFunc === LessEqualDepth || depthFunc === LessDepth) &&
    !stencilWrite &&
    !material.depthNode &&
    !shiftsDepth(material)
  );
}

/** Whether the nearest of its triangles gives each pixel, in whatever order they are drawn. */
export function ignoresOrder(any: Material): boolean {
  const material = any as AnyMaterial;
  const { transparent, blending, depthWrite } = material;
  const blends = transparent || (blending !== NormalBlending && blending !== NoBlending);
  return !blends && depthWrite && canBeHidden(material);
}

/** Whether nothing shows through it. */
export function isOpaque(any: Material): boolean {
  const material = any as AnyMaterial;
  const {
    visible,
    colorWrite,
    opacity,
    alphaTest,
    alphaHash,
    alphaToCoverage,
    transmission = 0,
  } = material;
  return (
    visible &&
    colorWrite &&
    opacity >= 1 &&
    alphaTest <= 0 &&
    transmission <= 0 &&
    !alphaHash &&
    !alphaToCoverage &&
    ignoresOrder(material) &&
    (isVouchedFor(material) || !mayDropPixels(material))
  );
}

/** `WebGPURenderer` heeds nodes on any kind of material. */
function mayMoveVertices(material: AnyMaterial): boolean {
  return Boolean(
    material.positionNode ??
    material.vertexNode ??
    material.geometryNode ??
    material.castShadowPositionNode,
  );
}

function mayDropPixels(material: AnyMaterial): boolean {
  return Boolean(
    material.maskNode ??
    material.alphaTestNode ??
    material.opacityNode ??
    material.colorNode ??
    material.fragmentNode ??
    material.outputNode ??
    material.transmissionNode ??
    material.backdropNode,
  );
}
