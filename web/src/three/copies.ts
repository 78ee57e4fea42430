// A mesh draws one copy of its geometry, and an InstancedMesh any number.
import { type InstancedMesh, Matrix4, type Mesh } from 'three';

const objectFromCopy = new Matrix4();
const product = new Matrix4();

function isInstanced(mesh: Mesh): mesh is InstancedMesh {
  return (mesh as Partial<InstancedMesh>).isInstancedMesh === true;
}

export function copyCount(mesh: Mesh): number {
  return isInstanced(mesh) ? Math.min(mesh.count, mesh.instanceMatrix.count) : 1;
}

/** Differs whenever the copies' matrices are uploaded. */
export function copiesVersion(mesh: Mesh): number {
  return isInstanced(mesh) ? mesh.instanceMatrix.version : 0;
}

/** Whether the copies are where the CPU sees them, and not where a compute shader put them. */
export function knowsCopies(mesh: Mesh): boolean {
  return !isInstanced(mesh) || !('isStorageInstancedBufferAttribute' in mesh.instanceMatrix);
}

/** The result holds until the next call. */
export function placeCopy(mesh: Mesh, copy: number, worldFromObject = mesh.matrixWorld): Matrix4 {
  if (!isInstanced(mesh)) return worldFromObject;
  mesh.getMatrixAt(copy, objectFromCopy);
  return product.multiplyMatrices(worldFromObject, objectFromCopy);
}

/** A scale of 0 is the usual way to hide a copy. */
export function isPoint({ elements }: Matrix4): boolean {
  for (let i = 0; i < 12; ++i) if (elements[i] !== 0) return false;
  return true;
}

export function isMirroredCopy(mesh: Mesh, copy: number): boolean {
  if (!isInstanced(mesh)) return false;
  mesh.getMatrixAt(copy, objectFromCopy);
  return objectFromCopy.determinant() < 0;
}
