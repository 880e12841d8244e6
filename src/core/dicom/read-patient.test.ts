import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import { expect, test } from 'vitest';
import { textFile } from '../../../testing/files';
import { lopsidedPatient } from '../../../testing/patients';
import { summarise } from '../patient/summary';
import { readPatient } from './read-patient';
import { fromBytes, type LoadedFile } from './source-files';
import { describeSlice, encodeFile, writePatient } from './write-patient';

const patient = lopsidedPatient();
const files = writePatient(patient, 'test');
const read = (some: LoadedFile[]) => readPatient(some.map(fromBytes));
const withSlice = (change: object) =>
  files.with(4, { path: 'odd.dcm', bytes: encodeFile({ ...describeSlice(patient, 4, 'test'), ...change }) });

test('a zip of files without extensions, in any order and among litter, gives the patient that was written', async () => {
  const zip = new ZipWriter(new Uint8ArrayWriter());
  for (const [at, { bytes }] of [...files, textFile('notes')].reverse().entries())
    await zip.add(`deep/${at}`, new Uint8ArrayReader(bytes));
  const found = await read([{ path: 'case.zip', bytes: await zip.close() }]);
  expect(found.huSlices).toEqual(patient.huSlices);
  expect(summarise(found)).toEqual(summarise(patient));
});

test.each([
  ['no DICOM', [textFile('hello')], /No DICOM was found in 1 file\. Export/],
  ['no structure set', files.slice(0, -1), /No structure set \(RTSTRUCT\) was found beside the 20 CT slices/],
  ['no CT', files.slice(-1), /No CT was found, only RTSTRUCT/],
  [
    'a slice that is cut short',
    files.with(4, { path: 'odd.dcm', bytes: files[4].bytes.slice(0, -10) }),
    /odd\.dcm is cut short/,
  ],
  ['a missing slice', files.toSpliced(4, 1), /CT006\.dcm lies 8 mm from CT004\.dcm/],
  ['a tilted slice', withSlice({ ImageOrientationPatient: [1, 0, 0, 0, 0.8, 0.6] }), /odd\.dcm is tilted/],
  ['a patient on their side', withSlice({ PatientPosition: 'HFDL' }), /patient position HFS and HFDL/],
])('%s is refused by name', async (_, some, message) => {
  await expect(read(some)).rejects.toThrow(message);
});
