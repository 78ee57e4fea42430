// The text around the 3D view.
import { clusterOf, slotOwner } from './data.js';
import { REGIONS } from './state.js';
import { RESULT_COLOURS, cssColour } from './palette.js';
import { byId, counted, decimal, element, fill, note, percent, table, whole } from './dom.js';
import { meter, rampLegend, topLabel } from './charts.js';

/** Indexed by RESULT. */
const RESULT_NAMES = ['Kept', 'Facing away', 'Outside the view', 'Hidden from here', 'Never seen'];
const MESHES_PER_PAGE = 25;

/** @type {(mesh: MeshReport) => string} */
const meshName = (mesh) => mesh.name || `mesh ${mesh.index}`;

/** @type {(bytes: number) => string} */
function byteSize(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** @type {(result: number) => HTMLElement} */
function resultLabel(result) {
  const swatch = element('i', 'swatch');
  swatch.style.background = cssColour(RESULT_COLOURS[result]);
  return element('span', '', swatch, RESULT_NAMES[result]);
}

/** @type {(report: AssetReport) => void} */
function showVisibility({ pvs, pvs_advice: advice }) {
  byId('pvs-section').hidden = !pvs && !advice;
  fill('pvs', pvs ? table([
    ['Cells', whole(pvs.cells)],
    ['Kept in a view', percent(pvs.kept)],
    ['Kept without it', percent(pvs.kept_without)],
    ['Never seen', percent(pvs.never_seen / Math.max(pvs.placed_triangles, 1))],
    ['Wrong pixels per million', decimal(pvs.wrong_pixels, 1)],
  ]) : element('p', 'advice', advice || ''));
}

/** @type {(report: AssetReport) => void} */
export function showSummary(report) {
  document.title = `${report.file} · backcull inspect`;
  fill('file', report.file);
  fill('counts', [
    counted(report.triangles, 'triangle'),
    counted(report.clusters, 'cluster'),
    counted(report.meshes.length, 'mesh', 'meshes'),
    counted(report.instances, 'instance'),
  ].join(' · '));
  fill('verdict', report.verdict);
  showVisibility(report);
  fill('settings', table(Object.entries(report.settings)));
}

/**
 * The figures of the whole asset, or of one mesh.
 * @type {(report: AssetReport, figures: AssetReport | MeshReport) => void}
 */
export function showFigures(report, figures) {
  const stages = Object.entries(figures.stages).map(([name, stage]) => [
    name, percent(stage.share), percent(stage.kept), decimal(stage.draws, 0),
    decimal(stage.vertex_work, 2),
  ]);
  const subject = 'index' in figures ? `${meshName(figures)} alone` : 'All meshes';
  fill('stages', table(stages, ['Stage', 'Share', 'Kept', 'Draws', 'Work']),
    note(`${subject}, over ${report.views.count} ${report.views.kind} views. ${report.has_geometry
      ? 'Share: of back faces, those rejected. Work: vertices shaded, against no culling.'
      : 'The file has no geometry: share, vertex work and winding cannot be measured.'}${
      report.sampled ? ` ${report.sampled.message}` : ''}${
      report.pose ? ` ${report.pose.message} The view shows them at rest, and whole.` : ''}`));

  /** @type {[string, number][]} */
  const reasons = [
    ['Deforming, without pose bounds', figures.uncullable.deforming],
    ['Without cull data that fits', figures.uncullable.without_cull_data],
    ['Double-sided', figures.uncullable.double_sided],
    ['Cluster never faces away', figures.uncullable.always_facing],
  ];
  const rows = reasons.filter(([, count]) => count > 0)
    .map(([reason, count]) => [reason, whole(count), percent(count / figures.triangles)]);
  fill('uncullable', rows.length > 0 ? table(rows) : note('None.'));

  const sections = Object.entries(figures.bytes).filter(([, bytes]) => bytes > 0);
  const most = Math.max(...sections.map(([, bytes]) => bytes));
  fill('bytes',
    table(sections.map(([name, bytes]) => [name, meter(bytes / most), byteSize(bytes)])));
}

/** @type {(mesh: MeshReport, onPick: (index: number) => void) => HTMLElement} */
function meshEntry(mesh, onPick) {
  const { share } = mesh.stages.clusters;
  const copies = mesh.instances > 1 ? ` ×${mesh.instances}` : '';
  const button = element('button', 'mesh',
    element('bdi', 'name', meshName(mesh)),
    element('span', 'note', whole(mesh.triangles) + copies),
    meter(share || 0),
    element('span', '', share === null ? '–' : percent(share, 0)));
  button.title = `${meshName(mesh)}\nMaterial: ${mesh.material || 'none'}\nClick to show it alone`;
  button.dataset.mesh = `${mesh.index}`;
  button.onclick = () => onPick(mesh.index);
  return element('li', '', button, ...mesh.advice.map(({ message, warning }) =>
    element('p', warning ? 'advice warning' : 'advice', message)));
}

/** @type {(meshes: MeshReport[], onPick: (index: number) => void) => void} */
export function showMeshes(meshes, onPick) {
  const list = element('ol', '');
  const more = element('button', 'more');
  more.onclick = () => {
    const page = meshes.slice(list.children.length, list.children.length + MESHES_PER_PAGE);
    list.append(...page.map((mesh) => meshEntry(mesh, onPick)));
    more.textContent = `${whole(meshes.length - list.children.length)} more…`;
    more.hidden = list.children.length === meshes.length;
  };
  more.click();
  fill('meshes', list, more);
}

/** @type {(mesh: import('./data.js').Mesh, chances: number[]) => string} */
function whenCulled({ packed }, chances) {
  if (packed.deforming) return 'Its mesh deforms or lacks cull data, so this view keeps it whole.';
  if (packed.doubleSided) return 'Its mesh is double-sided, so it is never culled by facing.';
  if (chances.every((chance) => chance < 1e-9)) return 'No eye in these regions culls it.';
  if (chances.every((chance) => chance > 1 - 1e-9)) return 'It has no area, so every eye culls it.';
  return 'It is culled for any eye behind the gold surface.';
}

/** @type {(scene: import('./data.js').Scene, slot: number, results: Uint8Array) => void} */
export function showCluster(scene, slot, results) {
  if (slot < 0) {
    fill('cluster', note('Click a cluster to see its figures and its culling volume.'));
    return;
  }
  const { instance: { mesh }, cluster: index } = slotOwner(scene, slot);
  const { first, triangles, origin, n, m, d, chances } = clusterOf(mesh, index);
  /** @type {(value: number) => string} */
  const brief = (value) => `${Number(value.toPrecision(4))}`;
  /** @type {(value: number) => string} */
  const fixed = (value) => (Math.round(value * 1000) / 1000 + 0).toFixed(3);
  fill('cluster',
    element('p', 'heading',
      element('span', '', `#${index} of `, element('bdi', '', meshName(mesh.report))),
      resultLabel(results[slot])),
    note(`${counted(triangles, 'triangle')}, from number ${whole(first)}`),
    table(REGIONS.map(({ label }, i) =>
      [`P(C), ${label.toLowerCase()}`, meter(chances[i]), percent(chances[i])])),
    table([
      ['n', ...n.map(fixed)],
      ['m', ...m.map(fixed)],
      ['origin', ...origin.map(brief)],
      ['d', brief(d), '', ''],
    ]),
    note(`It is shown in white, and may be in several pieces. ${whenCulled(mesh, chances)}`));
}

/**
 * @param {import('./data.js').Scene} scene
 * @param {import('./state.js').State} state
 * @param {import('./cull.js').Culled} culled
 */
export function showLiveFigures({ pvs }, { frozen, colour, region }, { triangles, draws, inCell }) {
  const total = Math.max(triangles.reduce((sum, count) => sum + count), 1);
  fill('live', element('h2', '', frozen ? 'Frozen camera' : 'This camera'), table([
    ...triangles.map((count, i) => [resultLabel(i), whole(count), percent(count / total)]),
    ['Draws', whole(draws), ''],
  ]), pvs && !inCell ? note('This eye is in no visibility cell.') : '');
  byId('legend').hidden = colour !== 'chance';
  fill('legend', rampLegend('P(C) 0%', topLabel(REGIONS[region].top)));
}
