import type { ReactElement } from 'react';
import { changeGroup } from '../settings/settings-store';
import { attempt } from '../shell/message-store';
import { Dialog } from '../ui/Dialog';
import { useDoses } from './dose-store';

function dismiss(): void {
  useDoses.setState({ offer: null });
}

export function GridOffer(): ReactElement | null {
  const offer = useDoses((state) => state.offer);
  if (!offer) return null;
  const accept = (): void => {
    dismiss();
    changeGroup('dose', { gridMm: offer.gridMm });
    attempt(offer.start);
  };
  return (
    <Dialog
      title="This dose would not fit in memory"
      description={`A grid of ${offer.gridMm} mm would. It blurs steep edges more, so figures at the target's rim are less exact.`}
      onDismiss={dismiss}
    >
      <button className="primary" onClick={accept}>
        Use a grid of {offer.gridMm} mm
      </button>
    </Dialog>
  );
}
