import { InputError } from '../core/errors';
import { inputsKeyOf } from '../core/inputs-key';
import { LIMITS } from '../core/limits';
import { nearestTenths } from '../core/machine/wet';
import { canShareMemory } from '../core/memory';
import type { ArcProblem } from '../core/methods/flexi-arc/arc-problem';
import type { ScoredLayerList } from '../core/methods/flexi-arc/scoring';
import type { Effort } from '../core/methods/flexi-arc/search/effort';
import { Search } from '../core/methods/flexi-arc/search/search';
import type { WeakestVoxel } from '../core/methods/flexi-arc/weakest-voxel';
import { clamp, roundTo } from '../core/numbers';
import { allowedAngles, type Arc, arcAngles } from '../core/plan/arc';
import type { Layer, LayerList } from '../core/plan/layers';
import type { AngleDepths } from '../core/raytrace/depth-table';
import { hazardWarnings } from '../core/raytrace/hazards';
import type { Scene } from '../core/raytrace/scene';
import { sameJson } from '../core/same-data';
import type { CoverageSettings, FrontSettings, Refinement } from '../core/settings/settings';
import { countOf } from '../core/text';
import type { Platform } from './platform';
import { report, type TaskOptions } from './progress';
import { SearchPool } from './search-pool';

/** Each voxel takes two bytes for its depth and one for its weight, at each angle. */
const BYTES_PER_ENTRY = 3;
/** Without shared memory, each worker holds a copy of the depth table. This limits the size of all copies together. */
const COPIES_BYTES = 1.2e9;

/** A scene with its worker pool and the angles that have been traced so far. Close it to free the workers. */
export class TracedScene {
  readonly pool: SearchPool;
  private readonly depthsByAngle = new Map<number, AngleDepths>();
  private readonly taskResults = new Map<string, Promise<unknown>>();
  private search: Search | null = null;

  constructor(
    platform: Platform,
    readonly scene: Scene,
    /** The widest arc that will be traced. */
    arc: Arc,
  ) {
    const copies = canShareMemory() ? Infinity : COPIES_BYTES / this.tableBytes(arcAngles(arc).length);
    this.pool = new SearchPool({ ...platform, workerCount: clamp(Math.floor(copies), 1, platform.workerCount) }, scene);
  }

  close(reason?: unknown): void {
    this.pool.close(reason);
  }

  /** Returns the depths at these angles, and traces those that have not been traced yet. */
  async trace(anglesDeg: readonly number[], options: TaskOptions): Promise<AngleDepths[]> {
    const missing = anglesDeg.filter((gantryDeg) => !this.depthsByAngle.has(gantryDeg));
    const bytes = this.tableBytes(this.depthsByAngle.size + missing.length);
    if (bytes > LIMITS.tableBytes) {
      throw new InputError(
        `The depths of ${countOf(this.scene.target.gridIndices.length, 'target voxel')} at ` +
          `${countOf(this.depthsByAngle.size + missing.length, 'angle')} ` +
          `would take ${roundTo(bytes / 1e9, 1)} GB, and the limit is ${LIMITS.tableBytes / 1e9}. ` +
          'Check the target, or choose a wider angle spacing.',
      );
    }
    let traced = 0;
    if (missing.length > 0) report(options, 'trace', 0);
    await this.pool.map(missing, async (worker, gantryDeg) => {
      // A concurrent call may have traced this angle in the meantime.
      if (!this.depthsByAngle.has(gantryDeg)) this.depthsByAngle.set(gantryDeg, await worker.trace(gantryDeg));
      report(options, 'trace', ++traced / missing.length);
    });
    return this.traced(anglesDeg);
  }

  /** Returns the depths at those of the angles that have been traced so far. */
  traced(anglesDeg: readonly number[]): AngleDepths[] {
    return anglesDeg.flatMap((gantryDeg) => this.depthsByAngle.get(gantryDeg) ?? []);
  }

  /** Returns the scene's warnings, and the hazard warnings for those of the angles that have been traced. */
  warningsAt(anglesDeg: readonly number[]): string[] {
    return [...this.scene.warnings, ...hazardWarnings(this.traced(anglesDeg))];
  }

  /** The same for all allowed angles of an arc, with what is done about their hazards. */
  warningsOfArc(arc: FrontSettings['arc']): string[] {
    return [...this.scene.warnings, ...hazardWarnings(this.traced(allowedAngles(arc)), arc.hazards === 'avoid')];
  }

  /** Runs one of `WORKER_TASKS`. The result is cached by its arguments. */
  async runTask(
    index: number,
    anglesDeg: readonly number[],
    argument: unknown,
    options: TaskOptions,
  ): Promise<unknown> {
    await this.trace(anglesDeg, options);
    const key = inputsKeyOf([index, anglesDeg, argument]);
    if (!this.taskResults.has(key))
      this.taskResults.set(
        key,
        this.pool.onAny((worker) => worker.runTask(index, anglesDeg, argument)),
      );
    return this.taskResults.get(key);
  }

  async problemOf(settings: FrontSettings, options: TaskOptions): Promise<ArcProblem> {
    await this.trace(arcAngles(settings.arc), options);
    return this.pool.onAny((worker) => worker.problemOf(settings));
  }

  /** Returns the last search if continuing it gives the same result as a new search would, and otherwise a new one. */
  async searchFor(problem: ArcProblem, effort: Effort, refinements: readonly Refinement[]): Promise<Search> {
    if (
      this.search &&
      sameJson([this.search.problem, this.search.effort], [problem, effort]) &&
      this.search.leadsTo(refinements)
    )
      return this.search;
    await this.pool.onEach((worker) => worker.startSearch(problem));
    this.search = new Search(problem, effort, this.pool);
    return this.search;
  }

  /** Computes the time and coverage of any layer list that has the scene's couch angle. */
  async score(list: LayerList, settings: CoverageSettings, options: TaskOptions): Promise<ScoredLayerList> {
    await this.traceLayers(list.layers, options);
    return this.pool.onAny((worker) => worker.score(list, settings));
  }

  /** Returns the coverage of each target voxel, in units of 1/255 layer. */
  async coverageOf(layers: readonly Layer[], wetSpacingMm: number): Promise<Int32Array> {
    await this.traceLayers(layers, {});
    return this.pool.onAny((worker) => worker.coverageOf(layers, nearestTenths(wetSpacingMm)));
  }

  async explainWeakest({ layers, rangeShifterMm }: LayerList, settings: FrontSettings): Promise<WeakestVoxel> {
    await this.traceLayers(layers, {});
    const problem = await this.problemOf({ ...settings, rangeShifterMm }, {});
    return this.pool.onAny((worker) => worker.explainWeakest(layers, problem));
  }

  private traceLayers(layers: readonly Layer[], options: TaskOptions): Promise<AngleDepths[]> {
    return this.trace(
      layers.map(({ gantryDeg }) => gantryDeg),
      options,
    );
  }

  private tableBytes(angleCount: number): number {
    return this.scene.target.gridIndices.length * angleCount * BYTES_PER_ENTRY;
  }
}
