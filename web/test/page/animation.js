// Playing a model's first clip with and without the plugin.
import { Culler } from 'backcull/three';
import { AnimationMixer, Box3, HemisphereLight, Sphere } from 'three';

import { poseScenarios } from './pose_scenarios.js';
import { compareFrames, frame, newStage } from './stage.js';

const frameCount = 16;

/** Around the model, and every fourth close to it. */
function eyeOf(i) {
  const distance = i % 4 === 3 ? 2.2 : 5;
  return [Math.cos(2.4 * i), 0.6 * Math.sin(1.7 * i), Math.sin(2.4 * i)].map((x) => distance * x);
}

/** Each of `steps` is optional. A model is baked in the browser if `inBrowser` is set. */
async function film(kind, url, culler, inBrowser, steps) {
  const stage = await newStage(kind, url, culler);
  stage.model.traverse((object) => (object.frustumCulled = false));
  await steps.beforeBake?.(stage);
  if (inBrowser) await culler?.bake(stage.model, steps.bakeOptions);
  await steps.apply?.(stage);
  const mixer = new AnimationMixer(stage.model);
  const [clip] = stage.clips;
  mixer.clipAction(clip).play();
  const frames = [];
  for (let i = 0; i < frameCount; ++i) {
    mixer.setTime((clip.duration * i) / frameCount);
    await steps.each?.(stage, i);
    frames.push(await frame(stage, eyeOf(i)));
  }
  stage.target.dispose();
  stage.scene.traverse((object) => object.geometry?.dispose());
  return frames;
}

async function compare(kind, url, inBrowser, steps) {
  const plain = await film(kind, url, null, inBrowser, steps);
  const culled = await film(kind, url, new Culler(steps.cullerOptions), inBrowser, steps);
  const half = frameCount / 2;
  return {
    ...compareFrames(plain, culled),
    keptLater: compareFrames(plain.slice(half), culled.slice(half)).kept,
  };
}

export function run(kind, url, inBrowser, name) {
  return compare(kind, url, inBrowser, poseScenarios[name]);
}

/** For any file. Its materials are made single-sided, so that facing counts. */
export function runFile(kind, url, inBrowser, cullerOptions) {
  return compare(kind, url, inBrowser, {
    cullerOptions,
    beforeBake(stage) {
      stage.model.updateMatrixWorld(true);
      stage.model.traverse(({ material }) => material && (material.side = 0));
      const { center, radius } = new Box3()
        .setFromObject(stage.model, true)
        .getBoundingSphere(new Sphere());
      Object.assign(stage, { centre: center, reach: radius / 3 });
      Object.assign(stage.camera, { near: radius / 10, far: 10 * radius }).updateProjectionMatrix();
      stage.scene.add(new HemisphereLight());
    },
  });
}

/** How often a pose was prepared in each frame: with a first pose, the same, and a new one. */
export async function countPoses(kind, url) {
  const { Pose } = await import('backcull');
  const { set } = Pose.prototype;
  let count = 0;
  Pose.prototype.set = function (...parameters) {
    ++count;
    return set.apply(this, parameters);
  };
  const stage = await newStage(kind, url);
  const culler = new Culler();
  await culler.bake(stage.model);
  poseScenarios['shadows, and a second camera'].apply(stage);
  const counts = [];
  for (const [i, angle] of [0.1, 0.1, 0.2].entries()) {
    count = 0;
    stage.part('joint0').rotation.x = angle;
    await frame(stage, eyeOf(i));
    counts.push(count);
  }
  Pose.prototype.set = set;
  return counts;
}
