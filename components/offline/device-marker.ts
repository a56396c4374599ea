// Browsers evict a site's storage without its cookies, so a marker without a store shows that the store was lost.
const MARKER = 'strongroom_device=1';
const LIFETIME_SECONDS = 400 * 24 * 60 * 60;

export function markDevice(signedIn: boolean): void {
  const secure = location.protocol === 'https:' ? '; Secure' : '';
  document.cookie = `${MARKER}; Path=/; SameSite=Strict; Max-Age=${signedIn ? LIFETIME_SECONDS : 0}${secure}`;
}

export const isDeviceMarked = (): boolean => document.cookie.split('; ').includes(MARKER);
