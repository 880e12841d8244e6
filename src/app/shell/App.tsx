import { X } from 'lucide-react';
import { type ReactElement, Suspense } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { useCase } from '../case/case-store';
import { Chooser } from '../case/Chooser';
import { cancelReading } from '../case/open-case';
import { useFileDrop } from '../case/useFileDrop';
import { Welcome } from '../case/Welcome';
import { Notice } from '../ui/Notice';
import { Failure } from '../ui/Panel';
import { ProgressLine } from '../ui/ProgressLine';
import { Workstation } from './lazy-parts';
import { dismissMessage, useMessage } from './message-store';
import './shell.css';
import { TopBar } from './TopBar';

export function App(): ReactElement {
  const serial = useCase(({ open }) => open?.serial);
  const isOver = useFileDrop();
  return (
    <div className="app">
      <TopBar />
      <ErrorBoundary FallbackComponent={Failure}>
        <Suspense>{serial === undefined ? <Welcome /> : <Workstation key={serial} />}</Suspense>
      </ErrorBoundary>
      <Chooser />
      <Messages />
      {isOver && <div className="drop-veil">Drop to open</div>}
    </div>
  );
}

function Messages(): ReactElement {
  const message = useMessage((state) => state.message);
  const share = useCase(({ reading }) => reading?.share);
  return (
    <aside className="messages stack" aria-label="Messages">
      {share !== undefined && (
        <div className="floating">
          <ProgressLine progress={{ phase: 'read', share }} onCancel={cancelReading} />
        </div>
      )}
      {message && (
        <Notice tone={message.tone}>
          <span className="grow">{message.text}</span>
          <button className="icon" aria-label="Dismiss" onClick={dismissMessage}>
            <X />
          </button>
        </Notice>
      )}
    </aside>
  );
}
