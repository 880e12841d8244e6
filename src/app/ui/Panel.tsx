import type { ReactElement, ReactNode } from 'react';
import { ErrorBoundary, type FallbackProps } from 'react-error-boundary';
import { messageOf } from '../../core/errors';

interface PanelProps {
  readonly name: string;
  readonly area: string;
  readonly children: ReactNode;
}

/** A failure inside one panel leaves the others alive. */
export function Panel({ name, area, children }: PanelProps): ReactElement {
  return (
    <section className="panel" style={{ gridArea: area }} aria-label={name}>
      <ErrorBoundary FallbackComponent={Failure}>{children}</ErrorBoundary>
    </section>
  );
}

export function Failure({ error, resetErrorBoundary }: FallbackProps): ReactElement {
  return (
    <div className="placeholder" role="alert">
      <p>This part failed, and your work is unharmed. {messageOf(error)}</p>
      <button onClick={resetErrorBoundary}>Try again</button>
    </div>
  );
}

export function Placeholder({ children }: { readonly children: ReactNode }): ReactElement {
  return (
    <div className="placeholder">
      <p>{children}</p>
    </div>
  );
}
