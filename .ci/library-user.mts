// A user's first script. It must compile strictly against the installed package alone, run, and exit by itself.
import { evaluate, openCase, optimise, selectLayers } from 'flexi-arc';

const patientCase = await openCase(['case'], {
  target: 'CTV',
  arc: { spacingDeg: 3 },
  dose: { gridMm: 6, robust: false, uncertaintyPercent: 3 },
});
const { front, suggested } = await selectLayers(patientCase);
const plan = await optimise(patientCase, suggested);
const { worstD98Gy, idealTimeS } = await evaluate(patientCase, plan);
await patientCase.close();

if (!(front.length > 0 && worstD98Gy > 0 && idealTimeS > 0)) throw new Error('A result is missing.');
console.log(`The library gives a worst-case D98 of ${worstD98Gy} Gy in ${idealTimeS} s.`);
