// `WebGLRenderer` draws an `ArrayCamera` one sub-camera at a time, and tells only the scene which
// array they are of. So the plugin listens there too.
import type { ArrayCamera, Camera, Object3D } from 'three';

import { remembering, wrapCallback } from './hooks.js';

const arraysOfCameras = new WeakMap<Camera, ArrayCamera>();
const watchedScenes = new WeakSet<Object3D>();

/** A renderer takes an array that is empty for a plain camera, or draws nothing. */
export function hasSubCameras(camera: Camera): camera is ArrayCamera {
  return 'isArrayCamera' in camera && (camera as ArrayCamera).cameras.length > 0;
}

/** The array that this camera is being drawn as a part of, if any. */
export function arrayOf(camera: Camera): ArrayCamera | null {
  const array = arraysOfCameras.get(camera);
  return (array?.cameras as Camera[] | undefined)?.includes(camera) ? (array ?? null) : null;
}

const noteCamera = remembering(
  (callback) =>
    function (renderer, scene, drawn, target) {
      callback.call(this, renderer, scene, drawn, target);
      const camera = drawn as Camera;
      if (!hasSubCameras(camera)) arraysOfCameras.delete(camera);
      else
        for (let i = 0; i < camera.cameras.length; ++i)
          arraysOfCameras.set(camera.cameras[i], camera);
    },
);

function onAdded({ target }: { target: Object3D }): void {
  target.removeEventListener('added', onAdded);
  watchSceneOf(target);
}

/** Listens to the scene that the object is in, or to the one that it will be added to. */
export function watchSceneOf(object: Object3D): void {
  let top = object;
  while (top.parent) top = top.parent;
  if (watchedScenes.has(top)) return;
  if ('isScene' in top) {
    watchedScenes.add(top);
    wrapCallback(top, 'onBeforeRender', noteCamera);
  } else {
    top.addEventListener('added', onAdded);
  }
}
