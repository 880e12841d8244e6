import { Play } from 'lucide-react';
import type { ReactElement } from 'react';
import { attempt } from '../shell/message-store';
import { findDoseFront } from './dose-front-actions';

export function FindFrontButton(): ReactElement {
  return (
    <button
      className="primary grow"
      title="Finds finished, robust plans from quick to best, and suggests one"
      onClick={() => attempt(findDoseFront)}
    >
      <Play /> Find the front
    </button>
  );
}
