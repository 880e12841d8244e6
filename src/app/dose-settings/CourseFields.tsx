import type { ReactElement } from 'react';
import { useGroupProps } from '../settings/setting-props';
import { Field, NUMBER } from '../ui/Field';

/** The prescribed dose, and its number of fractions. */
export function CourseFields(): ReactElement {
  const prescription = useGroupProps('prescription');
  return (
    <>
      <Field
        label="Dose"
        unit="Gy"
        help="In Gy (RBE), for the whole course."
        notation={NUMBER}
        {...prescription('doseGy')}
      />
      <Field label="Fractions" notation={NUMBER} {...prescription('fractions')} />
    </>
  );
}
