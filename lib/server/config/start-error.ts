/** A reason not to start that the operator can mend. `message` is one sentence and holds no secret. */
export class StartError extends Error {
  override name = 'StartError';
}
