/** An orthographic camera, so that the axes' scales hold all through the scene. The axes and the GPU both use it. */
import { tabulate, total } from "../../base/numbers.js";

export interface Camera {
  /** Radians about the third axis, and above the plane of the first two. */
  readonly yaw: number;
  readonly elevation: number;
  readonly zoom: number;
  /** In CSS pixels, rightwards and upwards. */
  readonly pan: readonly [number, number];
}

/** Pixels left for the axes' labels and the colour bar, on each side. */
export const MARGIN = { x: 72, y: 52 } as const;

export function homeCamera(flat: boolean): Camera {
  return { yaw: flat ? 0 : 0.45, elevation: flat ? Math.PI / 2 : 0.42, zoom: 1, pan: [0, 0] };
}

/** Unit vectors to the right, upwards and towards the eye. */
function basis({ yaw, elevation }: Camera): number[][] {
  const { cos, sin } = Math;
  return [
    [cos(yaw), sin(yaw), 0],
    [-sin(yaw) * sin(elevation), cos(yaw) * sin(elevation), cos(elevation)],
    [sin(yaw) * cos(elevation), -cos(yaw) * cos(elevation), sin(elevation)],
  ];
}

/**
 * Three rows that take (x, y, z, 1) in the scene to pixels right of and above the centre, and to a nearness from -1 to 1.
 * The box of half lengths `halves` just fits at the home camera.
 */
export function projection(camera: Camera, halves: readonly number[], width: number, height: number): number[][] {
  const reach = (direction: readonly number[]): number => total(halves.map((half, k) => Math.abs(half * direction[k])));
  const [across, up] = basis(homeCamera(halves.length === 2)).map(reach);
  const fit = Math.min(Math.max(width / 2 - MARGIN.x, 20) / across, Math.max(height / 2 - MARGIN.y, 20) / up);
  const [right, upwards, near] = basis(camera);
  return [
    ...[right, upwards].map((row, k) => [...row.map((entry) => entry * fit * camera.zoom), camera.pan[k]]),
    [...tabulate(3, (k) => near[k] / Math.max(reach(near), 1e-3)), 0],
  ];
}
