const KEY = 'ptpemu-token';

export const storedToken = (): string | undefined => sessionStorage.getItem(KEY) ?? undefined;

export const storeToken = (token: string): void => sessionStorage.setItem(KEY, token);

/**
 * Takes the token from a link that ends in `#token=...`, a part that a browser sends to no server.
 * It then leaves the address bar, so that it is not bookmarked or seen on a shared screen.
 */
export function takeTokenFromLink(): void {
  const token = new URLSearchParams(location.hash.slice(1).replaceAll('+', '%2B')).get('token');
  if (!token) return;
  storeToken(token);
  history.replaceState(null, '', location.pathname + location.search);
}
