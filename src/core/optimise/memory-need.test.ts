import { expect, test } from 'vitest';
import { doseSetUp } from '../../../testing/doses';
import { LOPSIDED_SETTINGS, lopsidedPatient } from '../../../testing/patients';
import { summarise } from '../patient/summary';
import { assertDoseFits, fittingGridMm, withFittingEngine } from './memory-need';

const small = summarise(lopsidedPatient());
const adult = { ...small, structures: small.structures.map((structure) => ({ ...structure, volumeCc: 30_000 })) };

test('a job that would not fit is offered the finest grid that does', () => {
  const { settings } = doseSetUp(lopsidedPatient(), LOPSIDED_SETTINGS);

  expect(fittingGridMm(adult, settings, 200)).toBe(3);
  expect(() => assertDoseFits(adult, { ...settings, dose: { ...settings.dose, gridMm: 1 } }, 200)).toThrow(
    /A grid of 2 mm would fit/,
  );
});

test('where only the pencil beam fits, it stands in for the automatic engine, but not for a chosen one', () => {
  const engineOn = (gridMm: number, engine: string) => {
    const { settings } = doseSetUp(lopsidedPatient(), { ...LOPSIDED_SETTINGS, dose: { gridMm, engine } });
    return withFittingEngine(adult, settings).dose.engine;
  };
  expect([engineOn(3, 'auto'), engineOn(2, 'auto'), engineOn(2, 'monte-carlo')]).toEqual([
    'auto',
    'pencil-beam',
    'monte-carlo',
  ]);
});
