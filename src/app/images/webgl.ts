let isOffered: boolean | undefined;

/** Without it, Cornerstone and three throw errors that tell a planner nothing. */
export function hasWebGl(): boolean {
  if (isOffered === undefined) {
    const context = document.createElement('canvas').getContext('webgl2');
    context?.getExtension('WEBGL_lose_context')?.loseContext();
    isOffered = context !== null;
  }
  return isOffered;
}
