import type { Mesh, Object3D, SkinnedMesh } from 'three';

export function warn(message: string): void {
  console.warn(`backcull: ${message}`);
}

export function isMesh(object: Object3D): object is Mesh {
  return 'isMesh' in object;
}

export function isSkinned(mesh: Mesh): mesh is SkinnedMesh {
  return 'isSkinnedMesh' in mesh;
}

/** With `root` itself, if that is one. */
export function meshesBelow(root: Object3D): Mesh[] {
  const meshes: Mesh[] = [];
  root.traverse((object) => {
    if (isMesh(object)) meshes.push(object);
  });
  return meshes;
}
