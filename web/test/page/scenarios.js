// What users of three.js do to a model. Each is drawn with the plugin and without.
//
// `kept` bounds the share of triangles that the exact tests may keep, and `state` is what baked
// visibility must report. `only` names the renderers that have the feature.
import { baking } from './scenarios/baking.js';
import { cameras } from './scenarios/cameras.js';
import { materials } from './scenarios/materials.js';
import { objects } from './scenarios/objects.js';
import { parts } from './scenarios/parts.js';
import { passes } from './scenarios/passes.js';

export const scenarios = { ...parts, ...materials, ...cameras, ...passes, ...objects, ...baking };
