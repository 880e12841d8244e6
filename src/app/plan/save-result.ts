import { showMessage } from '../shell/message-store';
import { download, fileNameOf } from '../ui/files';

/** Downloads a result, and repeats what the user must know of it. A stale result is also marked in its file name. */
export function saveResult(
  words: string,
  extension: string,
  content: string | Blob,
  isStale = false,
  cautions: readonly string[] = [],
): void {
  const fileName = fileNameOf(isStale ? `stale ${words}` : words, extension);
  download(fileName, content);
  const lead = isStale
    ? `${fileName} is stale: it was calculated under earlier settings than those on the screen.`
    : `${fileName} is saved.`;
  if (isStale || cautions.length > 0) showMessage('warning', [lead, ...cautions].join(' '));
}
