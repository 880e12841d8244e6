import { TriangleAlert } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { ReactElement } from 'react';
import { warningsOf } from '../../core/io/settings/bind-settings';
import { VERSION } from '../../core/product';
import { countOf } from '../../core/text';
import { useOpenCase } from '../case/case-store';
import { useDepthsOf } from '../depths/depths-store';
import { useSettings } from '../settings/settings-store';

/** Keeps the warnings about assumptions that could affect a result in view. */
export function StatusBar(): ReactElement {
  const draft = useSettings((state) => state.draft);
  const valid = useSettings((state) => state.valid);
  const depths = useDepthsOf(valid);
  const ofBeams = (valid && depths?.tracedScene.warningsOfArc(valid.arc)) ?? [];
  const warnings = [...ofBeams, ...warningsOf(draft, useOpenCase().patient)];
  return (
    <footer className="status-bar row hint">
      {warnings.length > 0 && (
        <Popover.Root>
          <Popover.Trigger className="quiet">
            <TriangleAlert /> {countOf(warnings.length, 'warning')}
          </Popover.Trigger>
          <Popover.Portal>
            <Popover.Content className="floating warnings" side="top" align="start" aria-label="Warnings">
              <ul className="stack">
                {warnings.map((warning, at) => (
                  <li key={at}>{warning}</li>
                ))}
              </ul>
            </Popover.Content>
          </Popover.Portal>
        </Popover.Root>
      )}
      <span className="grow clip">{warnings.join(' ')}</span>
      <span>Version {VERSION}</span>
    </footer>
  );
}
