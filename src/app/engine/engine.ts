import { proxy, type Remote, wrap } from 'comlink';
import type { Settings } from '../../core/formats/settings';
import type { PatientSummary } from '../../core/patient/summary';
import type { SceneSettings } from '../../core/raytrace/scene';
import { unlessAborted } from '../../runtime/abort';
import type { WorkerHandle } from '../../runtime/pool';
import type { CaseSource, Reader } from '../../runtime/reader';
import { Study } from '../../runtime/study';
import { BROWSER_PLATFORM, spawnReader } from './workers';

/** Equal for settings that give the same depths and weights. */
export function sceneKey({ target, body, oars, overrides, calibration, couchDeg }: SceneSettings): string {
  return JSON.stringify([target, body, oars, overrides, calibration, couchDeg]);
}

/** The workers of one case: the reader that holds it, and a study of the scene that was last asked for. */
export class Engine {
  private readonly ended = new AbortController();
  private readonly worker: WorkerHandle = spawnReader((error) => this.close(error));
  private readonly reader: Remote<Reader> = wrap(this.worker.endpoint);
  private current: { readonly key: string; readonly study: Study } | null = null;
  private lastJob: Promise<unknown> = Promise.resolve();

  open(source: CaseSource, onProgress: (share: number) => void): Promise<PatientSummary> {
    return this.ask((reader) => reader.open(source, proxy(onProgress)));
  }

  /** All that is under way fails with the reason. */
  close(reason?: Error): void {
    this.ended.abort(reason);
    this.worker.terminate();
    this.current?.study.close();
    this.current = null;
  }

  ask<T>(question: (reader: Remote<Reader>) => Promise<T>): Promise<T> {
    return unlessAborted(question(this.reader), this.ended.signal);
  }

  /** Jobs take turns, since each may replace the study or its search. Depths are kept while the scene is the same. */
  withStudy<T>(settings: Settings, signal: AbortSignal, job: (study: Study) => Promise<T>): Promise<T> {
    const result = this.lastJob.then(async () => {
      signal.throwIfAborted();
      return job(await this.studyOf(settings));
    });
    this.lastJob = result.catch(() => undefined);
    return result;
  }

  private async studyOf(settings: Settings): Promise<Study> {
    const key = sceneKey(settings);
    if (this.current?.key === key && this.current.study.pool.isOpen) return this.current.study;
    this.current?.study.close();
    this.current = null;
    const scene = await this.ask((reader) => reader.buildScene(settings));
    this.current = { key, study: new Study(BROWSER_PLATFORM, scene, settings) };
    return this.current.study;
  }
}
