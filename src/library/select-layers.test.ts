import { describe, expect, test } from 'vitest';
import { textFile } from '../../testing/files';
import { LOPSIDED_SETTINGS, lopsidedPatient, makePatient, prism, rectangle } from '../../testing/patients';
import { frontOf, threadlessPlatform, withBoundCase } from '../../testing/scenes';
import { readLayerFile, writeLayerCsv } from '../core/io/layers/layer-file';
import { EFFORTS } from '../core/methods/flexi-arc/search/effort';
import { indices } from '../core/numbers';
import type { Platform } from '../runtime/platform';
import { scoreLayers } from './place-layers';
import { findFront } from './select-layers';

const patient = lopsidedPatient();
const given = {
  ...LOPSIDED_SETTINGS,
  arc: { startDeg: 20, stopDeg: 160, direction: 'CCW', spacingDeg: 2 },
  search: { maxSectors: 4 },
};
const front = await frontOf(patient, given);

describe('a front', () => {
  test('is the same on any number of workers, and another for another seed', async () => {
    expect(await frontOf(patient, given, 3)).toEqual(front);
    expect((await frontOf(patient, { ...given, seed: 2 })).front).not.toEqual(front.front);
  });

  test('holds deliverable plans, one of them suggested', () => {
    const live = front.angles.filter(({ wetRange }) => wetRange).map(({ gantryDeg }) => gantryDeg);
    expect(live.length).toBeLessThan(front.angles.length);
    expect(front.front.filter(({ suggested }) => suggested)).toMatchObject([{ realistic: true }]);
    for (const { layers } of front.front) {
      const anglesDeg = layers.map(({ gantryDeg }) => gantryDeg);
      expect(anglesDeg).toEqual(live.filter((gantryDeg) => anglesDeg.includes(gantryDeg)));
      expect(layers.every(({ energyMeV }) => energyMeV >= 70 && energyMeV <= 230)).toBe(true);
      expect(
        layers.every(({ wetMm, sector }, at) => sector !== layers[at - 1]?.sector || wetMm <= layers[at - 1].wetMm),
      ).toBe(true);
    }
  });

  test('has the figures that its exported lists score', async () => {
    await withBoundCase(patient, given, async (bound) => {
      for (const claimed of front.front) {
        const scored = await scoreLayers(bound, readLayerFile(textFile(writeLayerCsv(claimed))), {});
        expect(claimed).toMatchObject(scored.list);
      }
    });
  });

  test('is the same after a cancelled search is taken up again', async () => {
    await withBoundCase(patient, given, async (bound) => {
      const controller = new AbortController();
      const onProgress = ({ phase, share }: { phase: string; share: number }) =>
        phase === 'refine' && share > 0.3 && controller.abort();
      await expect(findFront(bound, { signal: controller.signal, onProgress })).rejects.toThrow(/aborted/);
      expect(await findFront(bound, {})).toEqual(front);
    });
  });
});

describe('the methods', () => {
  const quick = { ...given, search: { maxSectors: 3, effort: 'quick' } };

  test.each([
    ['published', 1],
    ['extended', 1.03],
  ])('%s starts each sector at %d times the top of its range', async (method, factor) => {
    const result = await frontOf(patient, { ...quick, method });
    const starts = result.front.flatMap(({ layers }) =>
      layers.filter(({ sector }, at) => sector !== layers[at - 1]?.sector),
    );
    const beyondMm = starts.map(
      ({ gantryDeg, wetMm }) =>
        wetMm - factor * result.angles.find((angle) => angle.gantryDeg === gantryDeg)!.wetRange!.maxMm,
    );
    // Rounded up to 0.1 mm, from a range that is reported to 0.01.
    expect([Math.min(...beyondMm) > -0.01, Math.max(...beyondMm) < 0.11]).toEqual([true, true]);
  });

  test('can search on the worst case, which then gives the better worst case', async () => {
    const [nominal, robust] = [
      await frontOf(patient, quick),
      await frontOf(patient, { ...quick, search: { ...quick.search, robust: true } }),
    ];
    const quickestS = ({ front: plans }: typeof front) =>
      Math.min(...plans.filter(({ worstCoverageMin }) => worstCoverageMin >= 2).map(({ idealTimeS }) => idealTimeS));
    expect(quickestS(robust)).toBeLessThan(quickestS(nominal));
  });

  test('stop once the front has stopped improving', async () => {
    const tiny = { ...quick, arc: { stopDeg: 6, spacingDeg: 2 }, search: { effort: 'thorough' } };
    expect((await frontOf(patient, tiny)).convergence).toHaveLength(
      EFFORTS.thorough.surveyRounds + EFFORTS.thorough.patience,
    );
  });
});

test('the worst-case coverage is the least of those with the WETs 3 % short, nominal and 3 % long', async () => {
  const { layers, ...claimed } = front.front.at(-1)!;
  const scenarios = await withBoundCase(patient, given, ({ opened, settings }) =>
    Promise.all(
      [0.97, 1, 1.03].map(async (scale) =>
        (await opened.tracedScene(settings)).score(
          { ...claimed, layers: layers.map((layer) => ({ ...layer, wetMm: layer.wetMm * scale })) },
          settings,
          {},
        ),
      ),
    ),
  );
  expect(claimed.worstCoverageMin).toBe(Math.min(...scenarios.map(({ coverageMin }) => coverageMin)));
  expect(claimed.worstCoverageLow).toBe(Math.min(...scenarios.map(({ coverageLow }) => coverageLow)));
  expect(claimed.worstCoverageMin).toBeLessThan(claimed.coverageMin);
});

test('with discrete energies, plans hold only those, and have the figures that the energies alone score', async () => {
  const energiesMeV = indices(30).map((at) => 71.25 + 4 * at);
  const discrete = { ...given, machine: { energiesMeV } };
  const result = await frontOf(patient, discrete);
  await withBoundCase(patient, discrete, async (bound) => {
    for (const claimed of result.front) {
      expect(energiesMeV).toEqual(expect.arrayContaining(claimed.layers.map(({ energyMeV }) => energyMeV)));
      const bare = { ...claimed, layers: claimed.layers.map((layer) => ({ ...layer, wetMm: undefined })) };
      expect(claimed).toMatchObject((await scoreLayers(bound, readLayerFile(textFile(JSON.stringify(bare))), {})).list);
    }
  });
});

test('forbidden angles are dead, across 0 too, and an arc that has no others is refused', async () => {
  const forbidding = (fromDeg: number, toDeg: number) =>
    frontOf(patient, {
      ...given,
      oars: [],
      arc: { ...given.arc, forbidden: [{ fromDeg, toDeg }] },
      search: { maxSectors: 2, refinements: [] },
    });
  expect(
    (await forbidding(356, 3)).angles.filter(({ wetRange }) => !wetRange).map(({ gantryDeg }) => gantryDeg),
  ).toEqual([2, 0, 358, 356]);
  await expect(forbidding(0, 360)).rejects.toThrow('Every angle of the arc is forbidden');
});

test("the least covered voxel says when it is out of the machine's reach", async () => {
  const weak = {
    ...given,
    oars: [],
    arc: { startDeg: 80, stopDeg: 100 },
    rangeShifterMm: 0,
    machine: { minEnergyMeV: 85 },
  };
  const list = { direction: 'CW' as const, couchDeg: 0, rangeShifterMm: 0, layers: front.front[0].layers.slice(0, 1) };
  const weakest = await withBoundCase(patient, weak, async ({ opened, settings }) =>
    (await opened.tracedScene(settings)).explainWeakest(list, settings),
  );
  expect(weakest).toMatchObject({
    coverage: 0,
    reasons: expect.arrayContaining(["It is out of the machine's reach from every angle."]),
  });
});

test("energies without a range shifter get the one that the settings' arc would have", async () => {
  const scored = await withBoundCase(patient, given, (bound) =>
    scoreLayers(bound, readLayerFile(textFile('gantryDeg,energyMeV\n0,100')), {}),
  );
  expect(scored.list).toMatchObject({ rangeShifterMm: 40, layers: [{ wetMm: 37.2 }] });
});

describe('a target that cannot be covered', () => {
  const sleeved = (slices: number[]) => ({
    ...patient,
    structures: [...patient.structures, prism('Sleeve', rectangle(0, -46, 60, 10), slices)],
  });
  const sparing = { ...given, oars: [{ name: 'Sleeve' }] };

  test('is refused if it is hidden from every angle, or out of reach', async () => {
    await expect(frontOf(sleeved([0, 19]), sparing)).rejects.toThrow(
      /hidden from every angle.*"Sleeve".*Leave out an organ/,
    );
    await expect(frontOf(patient, { ...given, rangeShifterMm: 0, machine: { minEnergyMeV: 200 } })).rejects.toThrow(
      /out of reach from every angle/,
    );
  });

  test('is refused if no sector fits the arc', async () => {
    await expect(frontOf(patient, { ...given, arc: { stopDeg: 1 } })).rejects.toThrow(/No sector fits/);
  });

  test('in part says which voxels, and why', async () => {
    const { gaps, warnings } = await frontOf(sleeved([16, 16]), sparing);
    expect(gaps[0]).toEqual({
      cause: 'hidden',
      voxelCount: 110,
      volumeCc: 3.3,
      fromMm: [17, -31, 34],
      toMm: [44, -6, 34],
      organs: ['Sleeve'],
    });
    expect(warnings.at(-1)).toMatch(/110 voxels .* hidden from every angle by "Sleeve"/);
  });
});

test('a worker that crashes fails the work, and does not leave it waiting', async () => {
  const spawn: Platform['spawn'] = (kind, onCrash) => {
    setTimeout(() => onCrash(new Error('out of memory')));
    return threadlessPlatform(1).spawn(kind, onCrash);
  };
  await expect(withBoundCase(patient, given, findFront, { ...threadlessPlatform(2), spawn })).rejects.toThrow(
    'out of memory',
  );
});

describe('hazardous angles', () => {
  const withMetal = (isMetal: (x: number, y: number) => boolean) =>
    makePatient(patient.grid, (x, y) => (isMetal(x, y) ? 3000 : (x / 84) ** 2 + (y / 60) ** 2 > 1 ? -1000 : 0), [
      ...patient.structures,
    ]);
  const rod = withMetal((x, y) => Math.hypot(x - 72, y + 18) < 3);
  const frontWith = (own: typeof patient, hazards: string, method = 'extended') =>
    frontOf(own, {
      ...given,
      method,
      oars: [],
      search: { effort: 'quick', maxSectors: 2 },
      arc: { startDeg: 0, stopDeg: 120, spacingDeg: 3, hazards },
    });
  // The rod lies left of the target, and shadows some of it from about 55° to 125°.
  const crossesRod = ({ layers }: { layers: readonly { gantryDeg: number }[] }) =>
    layers.some(({ gantryDeg }) => gantryDeg >= 66);

  test('are marked, and get no layer unless they are allowed', async () => {
    const [avoiding, allowing] = [await frontWith(rod, 'avoid'), await frontWith(rod, 'allow')];
    expect([0, 30].map((at) => avoiding.angles[at].hazards)).toEqual([undefined, ['metal']]);
    expect([avoiding, allowing].map((own) => own.front.some(crossesRod))).toEqual([false, true]);
  });

  test("leave the published method's front as it is", async () => {
    const [avoiding, allowing] = [
      await frontWith(rod, 'avoid', 'published'),
      await frontWith(rod, 'allow', 'published'),
    ];
    expect(avoiding.front.map(({ layers }) => layers)).toEqual(allowing.front.map(({ layers }) => layers));
  });

  test('are used, with a warning that offers the choice, if there are no others', async () => {
    const { warnings } = await frontWith(
      withMetal((x, y) => Math.hypot(x - 30, y + 18) < 4),
      'avoid',
    );
    expect(warnings.join()).toMatch(/leaves no plan.*arc\.hazards to "allow"/);
  });
});
