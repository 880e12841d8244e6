/** False on a page that is not cross-origin isolated. */
export function canShareMemory(): boolean {
  return typeof SharedArrayBuffer !== 'undefined';
}

interface TypedArrayClass<T> {
  new (buffer: ArrayBufferLike): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** A zeroed array that workers share where the platform allows, and copy where not. Never write to it once posted. */
export function sharedArray<T>(type: TypedArrayClass<T>, length: number): T {
  const bytes = length * type.BYTES_PER_ELEMENT;
  return new type(canShareMemory() ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes));
}
