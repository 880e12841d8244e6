import { create } from 'zustand';
import { isInputError, messageOf } from '../../core/errors';
import { isAbort } from '../../runtime/abort';
import type { Tone } from '../ui/Notice';

interface Message {
  readonly tone: Tone;
  readonly text: string;
}

/** The one message that floats over the page until it is dismissed or replaced. */
export const useMessage = create<{ message: Message | null }>(() => ({ message: null }));

export function tell(tone: Tone, text: string): void {
  useMessage.setState({ message: { tone, text } });
}

export function dismissMessage(): void {
  useMessage.setState({ message: null });
}

export function describeError(error: unknown): string {
  return isInputError(error) ? error.message : `Something failed that should not have: ${messageOf(error)}`;
}

/** Starts what the user asked for, and tells them if it fails. Being cancelled is no failure. */
export function attempt(action: () => Promise<void>): void {
  dismissMessage();
  action().catch((error: unknown) => {
    if (!isAbort(error)) tell('error', describeError(error));
  });
}
