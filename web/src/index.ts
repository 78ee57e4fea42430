// The runtime: it opens baked cull data, and culls it for any renderer.
export { Asset, type Instance, type Placement } from './asset.js';
export { BackcullError, type ErrorCode } from './error.js';
export type { Deformation, Geometry } from './geometry.js';
export type { Attribute, Box, Mesh, StoredGeometry } from './mesh.js';
export { Pose } from './pose.js';
export type { MeshIndices, MeshRanges, SceneIndices, SceneRanges } from './results.js';
export { type PvsState, Scene } from './scene.js';
export { type Tests, View, type ViewOptions } from './view.js';
