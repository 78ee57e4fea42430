// The data that page.cpp writes into the page. docs/inspect.md describes the report's keys.

interface Stage {
  share: number | null;
  kept: number;
  draws: number | null;
  vertex_work: number | null;
}

interface Figures {
  triangles: number;
  clusters: number;
  instances: number;
  hierarchy_depth: number;
  stages: Record<string, Stage>;
  uncullable: Record<'deforming' | 'double_sided' | 'without_cull_data' | 'always_facing', number>;
  cluster_sizes: { min: number; max: number; clusters: number }[];
  bytes: Record<string, number>;
}

interface MeshReport extends Figures {
  index: number;
  name: string;
  never_seen: number | null;
  material: string;
  advice: { code: string; warning: boolean; message: string }[];
}

interface AssetReport extends Figures {
  file: string;
  has_geometry: boolean;
  verdict: string;
  views: { kind: string; count: number };
  sampled: { message: string } | null;
  pvs: {
    cells: number;
    kept: number;
    kept_without: number;
    never_seen: number;
    placed_triangles: number;
    wrong_pixels: number;
  } | null;
  pose: { message: string } | null;
  pvs_advice: string | null;
  settings: Record<string, string>;
  meshes: MeshReport[];
}

interface DirectionMap {
  columns: number;
  rows: number;
  /** From the centre, in radii. */
  distance: number;
  shares: (number | null)[];
}

interface PackedMesh {
  clockwise: boolean;
  doubleSided: boolean;
  deforming: boolean;
  low: number[];
  high: number[];
  positions: string;
  indices: string;
  clusters: string;
}

interface PackedPvs {
  centre: number[];
  half: number[];
  roots: number[];
  /** Each is where, the axis, and the links below and above. */
  splits: number[][];
  firstBits: number[];
  wordsPerCell: number;
  bits: string;
}

interface PackedAsset {
  report: AssetReport;
  low: number[];
  high: number[];
  map: DirectionMap | null;
  pvs: PackedPvs | null;
  instances: { mesh: number; worldFromObject: number[] }[];
  meshes: PackedMesh[];
}
