import { useEffect, useState } from 'react';
import { isAbort } from '../../runtime/abort';

type Outcome<T> = { readonly answer: T } | { readonly error: unknown };

/**
 * A worker's answer to a question, which the caller must memoise. The last answer stands until the next comes, and a
 * failure goes to the nearest error boundary.
 */
export function useAnswer<T>(question: () => Promise<T>): T | null {
  const [outcome, setOutcome] = useState<Outcome<T> | null>(null);
  useEffect(() => {
    let isWanted = true;
    question().then(
      (answer) => {
        if (isWanted) setOutcome({ answer });
      },
      (error: unknown) => {
        if (isWanted && !isAbort(error)) setOutcome({ error });
      },
    );
    return () => {
      isWanted = false;
    };
  }, [question]);
  if (outcome && 'error' in outcome) throw outcome.error;
  return outcome ? outcome.answer : null;
}
