/** Data didn't open: the key is wrong, or the data or its context was changed. */
export class IntegrityError extends Error {
  override name = 'IntegrityError';
}

/** Key-derivation parameters outside what a device accepts. */
export class KdfRangeError extends Error {
  override name = 'KdfRangeError';
}
