// A user's program, written against release 0.2.0 of the npm package. Usage: program.js FOLDER
import { Asset, BackcullError, Pose, Scene, View } from 'backcull';
import { bakeMesh } from 'backcull/baker';
import fs from 'node:fs';

const print = (...values) => console.log(JSON.stringify(values));
const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
const bent = [1, 0, 0, 0, 0, 0.96, 0.28, 0, 0, -0.28, 0.96, 0, 0, 0, 0, 1];

/** From (x, 0.2, 6), down the z axis. */
function viewFrom(x) {
  return new View({
    depthRange: 'minus_one_to_one',
    reversedZ: false,
    cullFace: 'back',
    tests: { frustum: true, backface: true, masks: false, exact: false, pvs: true },
    joinGap: 0,
    clampNear: false,
    clampFar: true,
    clipPlanes: [[1, 0, 0, 100]],
  }).update([2, 0, 0, 0, 0, 2, 0, 0, 0, 0, -1, -1, -2 * x, -0.4, 5.8, 6]);
}

function printFrame(name, scene, view) {
  const { count, instanceCount, changed } = scene.cullIndices(view);
  print(name, scene.pvsState(view, 1), scene.cull(view).count, count, instanceCount, changed);
}

const view = viewFrom(0.3);
for (const file of ['pvs.bcull', 'runs.bcull']) {
  const asset = await Asset.open(fs.readFileSync(`${process.argv[2]}/${file}`));
  print(file, asset.hasPvs, asset.properties.get('baker'), asset.box.low.length);
  for (const { name, mesh, worldFromObject, still, hides } of asset.instances) {
    const { positions, indices, attributes } = mesh.storedGeometry();
    const { count, mirrored } = mesh.cull(view, worldFromObject);
    print(name, still, hides, mesh.name, mesh.material, mesh.triangleCount, mesh.clusterCount);
    print(mesh.winding, mesh.doubleSided, mesh.deforming, mesh.hasPoseData, mesh.jointCount);
    print(
      positions.length,
      indices.length,
      attributes.map(({ semantic }) => semantic),
    );
    print(count, mirrored, mesh.cullIndices(view, worldFromObject).count, [...mesh.morphWeights]);
  }

  const scene = new Scene([]);
  const added = scene.add(asset, identity);
  printFrame('whole', scene, view);
  printFrame('stereo', scene, View.unionOf([viewFrom(0.25), viewFrom(0.35)]));
  const pose = new Pose(asset.meshes.at(-1));
  print(pose.set([...identity, ...bent], [0.5]));
  scene.remove(added.at(-1));
  scene.move(scene.add({ mesh: pose.mesh, worldFromObject: bent }), identity);
  printFrame('posed', scene, view);
  scene.setHidden(added[0], true);
  printFrame('opened', scene, view);
  print(scene.isHidden(added[0]), scene.contains(9), scene.instanceCount);
  for (const opened of [scene, pose, asset]) opened.dispose();
}

const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];
const deformation = {
  influences: 1,
  jointIndices: [0, 0, 0],
  weights: [1, 1, 1],
  jointCount: 1,
  morphTargets: [[]],
};
const baked = await bakeMesh(
  { positions, indices: [0, 2, 1, 0, 1, 2], deformation },
  {
    doubleSided: false,
    winding: 'ccw',
    views: 'around',
    testCost: 0,
    drawCost: 0,
    maskGrid: 6,
    keepOrder: true,
    worker: true,
    signal: new AbortController().signal,
  },
);
const [mesh] = (await Asset.open(baked.bytes)).meshes;
mesh.setGeometry({ positions, indices: baked.indices, deformation });
print([...baked.indices], [...baked.triangleOrder], mesh.jointCount);
try {
  mesh.checkGeometry({ positions });
} catch (error) {
  print(error instanceof BackcullError, error.code);
}
