// The page's switches and figures.
import type { PvsState } from 'backcull/three';

const states: Record<PvsState, string> = {
  on: 'on',
  not_asked: 'off',
  not_baked: 'not in this file',
  no_cell: 'not baked for here',
  near_plane: 'too close',
  clip_plane: 'cut open',
  other_side: 'other sides drawn',
  moved: 'a part has moved',
  see_through: 'a part is see-through',
};

export function input(id: string): HTMLInputElement {
  return document.getElementById(id) as HTMLInputElement;
}

export function show(id: string, text: string): void {
  const element = document.getElementById(id);
  if (element) element.textContent = text;
}

export interface Figures {
  readonly triangles: number;
  readonly allTriangles: number;
  readonly draws: number;
  readonly milliseconds: number;
  readonly state: PvsState;
}

export function showFigures({
  triangles,
  allTriangles,
  draws,
  milliseconds,
  state,
}: Figures): void {
  const share = Math.round((100 * triangles) / Math.max(allTriangles, 1));
  show('triangles', `${triangles.toLocaleString('en')} (${share}%)`);
  show('draws', draws.toLocaleString('en'));
  show('time', `${milliseconds.toFixed(1)} ms`);
  show('state', states[state]);
}
