import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { button, drop, findFront, panel, settled } from '../scripts/drive';
import { encodeFile } from '../src/core/io/dicom/write/encode';
import { describeSlice } from '../src/core/io/dicom/write/write-patient';
import { sum } from '../src/core/numbers';
import { lopsidedPatient, prism, rectangle } from '../testing/patients';
import { caseFolder, expect, scratchFile, test } from './fixtures';
import { BEAM, GREEN, grey, MAGENTA, picture, RED, UNCOVERED } from './pixels';

const view = (page: Page, name: string) => page.getByRole('group', { name: `${name} view`, exact: true });
const near = (found: number, expected: number, pixels: number) =>
  expect(Math.abs(found - expected)).toBeLessThanOrEqual(pixels);
/** In the soft-tissue window. */
const [CORE, BONE] = [grey(230), grey(255)];

/** The same anatomy, with its columns stored from the patient's left, as a scanner sees someone who lies feet first. */
function feetFirstFolder() {
  const patient = { ...lopsidedPatient(), position: 'FFS' as const };
  const folder = caseFolder('feet-first', patient, (path) => path === 'RS.dcm');
  const { size, originMm, spacingMm } = patient.grid;
  patient.huSlices.forEach((hu, slice) => {
    const mirrored = Int16Array.from(hu, (_, at) => hu[at + size[0] - 1 - 2 * (at % size[0])]);
    const corner = [originMm[0] + (size[0] - 1) * spacingMm[0], originMm[1], originMm[2] + slice * spacingMm[2]];
    const change = {
      ImageOrientationPatient: [-1, 0, 0, 0, 1, 0],
      ImagePositionPatient: corner,
      PixelData: [mirrored.buffer],
    };
    writeFileSync(join(folder, `${slice}.dcm`), encodeFile({ ...describeSlice(patient, slice, 'Doe'), ...change }));
  });
  return folder;
}

// Gantry 90 faces the left of a patient who lies head first, and the right of one who lies feet first. Each WET reaches
// just into the near side of the target.
for (const { position, side, wetMm } of [
  { position: 'head first', side: 1, wetMm: 41 },
  { position: 'feet first', side: -1, wetMm: 101 },
]) {
  test(`outlines, wash and beam lie on the right anatomy, ${position}`, async ({ page, lopsided }) => {
    await drop(page, side > 0 ? lopsided : feetFirstFolder());
    await button(page, 'Show Bone').click();
    await button(page, 'Enlarge Anatomy').click();
    await button(page, 'Zoom out').click({ clickCount: 2 });
    await settled(page);

    // The target is left, anterior and superior: where each view must show it within the body.
    for (const [name, letters, right, down] of [
      ['Axial', 'RLAP', 1, -1],
      ['Sagittal', 'APSI', -1, -1],
      ['Coronal', 'RLSI', 1, -1],
    ] as const) {
      await expect(view(page, name).locator('.letter')).toHaveText([...letters]);
      await expect(async () => {
        const shot = await picture(view(page, name));
        const [target, core, body] = [shot.find(RED), shot.find(CORE, true), shot.find(GREEN)];
        near(target.x, shot.width / 2, 2);
        near(core.x, target.x, 3);
        near(core.y, target.y, 3);
        expect([Math.sign(target.x - body.x), Math.sign(target.y - body.y)]).toEqual([right, down]);
      }).toPass({ timeout: 10_000 });
    }
    const axial = await picture(view(page, 'Axial'));
    for (const edge of ['left', 'right', 'top', 'bottom'] as const)
      near(axial.find(BONE, true)[edge], axial.find(MAGENTA)[edge], 4);

    await drop(page, scratchFile('one.csv', `gantryDeg,wetMm,rangeShifterMm\n90,${wetMm},0`));
    await expect(page.getByTestId('wash')).toHaveCount(3);
    for (const name of ['Axial', 'Coronal']) {
      const shot = await picture(view(page, name));
      const [target, uncovered] = [shot.find(RED), shot.find(UNCOVERED, true)];
      near(uncovered.y, target.y, 2);
      near(side > 0 ? uncovered.left : uncovered.right, side > 0 ? target.left : target.right, 3);
    }
    const coronal = await picture(view(page, 'Coronal'));
    expect(side * (coronal.find(RED).x - coronal.find(UNCOVERED, true).x)).toBeGreaterThan(1);

    await page.getByRole('row').last().click();
    await expect(page.getByTestId('band')).toHaveCount(3);
    const beamed = await picture(view(page, 'Coronal'));
    expect(side * (beamed.find(BONE, true).x - beamed.find(RED).x)).toBeGreaterThan(7);
    expect(side * (beamed.find(BEAM, true).x - beamed.find(RED).x)).toBeGreaterThan(15);

    // The polar plot shows the slice as the room sees it: the heart, on the patient's right, is opposite gantry 90.
    await button(page, 'Enlarge Anatomy').click();
    const slice = await picture(page.getByTestId('centre-slice'));
    expect(side * (slice.find(RED).x - slice.find((r, g, b) => r < 40 && g > 100 && b > 200).x)).toBeGreaterThan(5);
  });
}

test('the views are linked, and scroll, pan, zoom, window and read out', async ({ page, lopsided }) => {
  await drop(page, lopsided);
  await settled(page);
  const [axial, readout] = [view(page, 'Axial'), page.getByTestId('readout')];
  await expect(readout).toHaveText('32.0, -18.5, 22.0 mm · 200 HU · RSP 1.137');
  await axial.press('ArrowDown');
  await expect(axial).toContainText('z 18.0');
  await axial.hover();
  await page.mouse.wheel(0, -100);
  await expect(axial).toContainText('z 22.0');

  const before = (await picture(axial)).find(RED);
  const pixelsAMm = (before.right - before.left) / 30;
  await axial.click({ position: { x: before.x + 19.5 * pixelsAMm, y: before.y + 40 * pixelsAMm } });
  await expect(readout).toContainText('900 HU');
  await expect(view(page, 'Sagittal')).toContainText('x 50.0');
  await page.getByLabel('Role of Bone').selectOption('override');
  await expect(readout).toContainText('RSP 1.000 (override)');

  await axial.press('Shift+ArrowRight');
  await expect.poll(async () => Math.round(before.x - (await picture(axial)).find(CORE, true).x) > 15).toBe(true);
  await axial.press('+');
  await expect.poll(async () => (await picture(axial)).find(RED).count / before.count).toBeGreaterThan(1.1);
  await page.getByLabel('Window').selectOption('Bone');
  await expect.poll(async () => (await picture(axial)).find(grey(71), true).count).toBeGreaterThan(1000);

  await button(page, 'Show CTV').click();
  await expect.poll(async () => (await picture(axial)).find(RED).count).toBe(0);
  await page.getByLabel('Search structures').fill('hea');
  await expect(panel(page, 'Settings').getByRole('listitem')).toHaveText([/^Heart\d+ cm³/]);
});

test('one click goes to the least covered voxel, and names the organ that hides it', async ({ page }) => {
  const patient = lopsidedPatient();
  await drop(
    page,
    caseFolder('sleeved', {
      ...patient,
      structures: [...patient.structures, prism('Sleeve', rectangle(0, -46, 60, 10), [16, 16])],
    }),
  );
  await page.getByLabel('Role of Sleeve').selectOption('organ');
  await findFront(page);
  await expect(panel(page, 'Trade-off')).toContainText('No plan covers the whole target. 110 voxels');
  await page.getByRole('group', { name: /^Pareto plot/ }).press('End');
  await expect(async () => {
    const counts = await page
      .getByTestId('histogram-bar')
      .evaluateAll((bars) => bars.map((bar) => Number(bar.getAttribute('data-count'))));
    expect([counts[0] >= 110, sum(counts)]).toEqual([true, 880]);
  }).toPass({ timeout: 10_000 });
  await button(page, 'Go to the least covered voxel').click();
  await expect(panel(page, 'Selected plan')).toContainText(
    /Coverage 0\.00\. It is hidden by .*"Sleeve".* from every angle/,
  );
  await expect(page.getByTestId('readout')).toContainText(/34\.0 mm.*coverage 0\.00/);
});

test('the 3D view shows surfaces and beams, shares the hover, and plays the delivery', async ({ page, lopsided }) => {
  await drop(page, lopsided);
  await page.getByRole('radio', { name: '3D' }).click();
  const stage = page.getByRole('group', { name: /^3D view/ });
  await expect
    .poll(async () => (await picture(stage)).find((r, g, b) => r > 90 && g < 50 && b < 50).count)
    .toBeGreaterThan(50);
  await drop(
    page,
    scratchFile('fan.csv', `gantryDeg,wetMm\n${[...Array(40).keys()].map((at) => `${70 + at},${90 - at}`).join('\n')}`),
  );
  await button(page, 'Enlarge Anatomy').click();
  await expect(async () => {
    const shot = await picture(stage);
    const beams = shot.find((r, g, b) => r > 140 && g > 0.5 * r && g < 0.7 * r && b < 0.45 * r, true);
    expect(beams.x).toBeGreaterThan(shot.width / 2 + 30);
    await stage.hover({ position: { x: beams.x, y: beams.y } });
    await expect(page.locator('tr[data-hovered=true]')).toHaveCount(1, { timeout: 1000 });
  }).toPass({ timeout: 20_000 });

  await button(page, 'Play the delivery').click();
  await expect(page.getByRole('row', { selected: true })).toContainText(/^18\d/);
  await page.getByRole('slider', { name: 'Time in the delivery' }).press('End');
  await expect(page.getByTestId('play-status')).toContainText(/^(\d+\.\d) of \1 s \(est\.\) · 109°/);
});
