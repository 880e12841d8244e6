import { arcAngles } from '../core/arc/arc';
import type { LayerList } from '../core/arc/layers';
import { InputError } from '../core/errors';
import type { Settings } from '../core/formats/settings';
import { canShareMemory } from '../core/memory';
import { clamp, roundTo } from '../core/numbers';
import { nearestTenths } from '../core/physics/wet';
import type { ArcProblem } from '../core/preselect/arc-problem';
import { type Refinement, Search } from '../core/preselect/search';
import { type Plan, planOf } from '../core/preselect/plans';
import type { AngleView } from '../core/raytrace/depth-table';
import type { Scene } from '../core/raytrace/scene';
import { countOf, sameJson } from '../core/text';
import { type Platform, Pool } from './pool';
import { report, type Watch } from './progress';

/** A depth and a weight. */
const BYTES_PER_ENTRY = 3;
const LARGEST_TABLE_BYTES = 4e9;
/** Where workers cannot share the table, each holds a copy. All copies together stay within this. */
const COPIES_BYTES = 1.2e9;

/** One scene, its workers, and the angles traced so far. Close it to free them. */
export class Study {
  readonly pool: Pool;
  private readonly views = new Map<number, AngleView>();
  private search: Search | null = null;

  constructor(
    platform: Platform,
    readonly scene: Scene,
    settings: Pick<Settings, 'arc'>,
  ) {
    const copies = canShareMemory() ? Infinity : COPIES_BYTES / this.tableBytes(arcAngles(settings.arc).length);
    this.pool = new Pool({ ...platform, workerCount: clamp(Math.floor(copies), 1, platform.workerCount) }, scene);
  }

  close(): void {
    this.pool.close();
  }

  /** Traces those of the angles that are new. */
  async trace(anglesDeg: readonly number[], watch: Watch): Promise<AngleView[]> {
    const missing = anglesDeg.filter((gantryDeg) => !this.views.has(gantryDeg));
    const bytes = this.tableBytes(this.views.size + missing.length);
    if (bytes > LARGEST_TABLE_BYTES) {
      throw new InputError(
        `The depths of ${countOf(this.scene.target.gridIndices.length, 'target voxel')} at ` +
          `${countOf(this.views.size + missing.length, 'angle')} would take ${roundTo(bytes / 1e9, 1)} GB. ` +
          'Check the target, or choose a wider angle spacing.',
      );
    }
    let traced = 0;
    if (missing.length > 0) report(watch, 'trace', 0);
    await this.pool.map(missing, async (solver, gantryDeg) => {
      this.views.set(gantryDeg, await solver.trace(gantryDeg));
      report(watch, 'trace', ++traced / missing.length);
    });
    return anglesDeg.flatMap((gantryDeg) => this.views.get(gantryDeg) ?? []);
  }

  /** The last search, if going on with it gives what a new one would; else a new one. */
  async searchFor(problem: ArcProblem, refinements: readonly Refinement[]): Promise<Search> {
    if (this.search && sameJson(this.search.problem, problem) && this.search.leadsTo(refinements)) return this.search;
    await this.pool.onEach((solver) => solver.pose(problem));
    this.search = new Search(problem, this.pool);
    return this.search;
  }

  /** For any list that is meant for the scene's couch angle. */
  async score(list: LayerList, { wetSpacingMm, machine }: Settings, watch: Watch): Promise<Plan> {
    await this.trace(
      list.layers.map(({ gantryDeg }) => gantryDeg),
      watch,
    );
    const coverage = await this.pool.onAny((solver) => solver.score(list.layers, nearestTenths(wetSpacingMm)));
    return planOf(list, coverage, machine);
  }

  private tableBytes(angleCount: number): number {
    return this.scene.target.gridIndices.length * angleCount * BYTES_PER_ENTRY;
  }
}
