import { CircleHelp } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

export function Help({ label, children }: { readonly label: string; readonly children: ReactNode }): ReactElement {
  return (
    <Popover.Root>
      <Popover.Trigger className="icon" title={label} aria-label={label}>
        <CircleHelp />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content className="floating help" align="end" aria-label={label}>
          {children}
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
