import { lazy, Suspense, useEffect, useState, type ComponentProps, type ReactNode } from 'react';
import { Splash } from '@/components/shell/splash';
import { parseMailedLink, type MailedLink } from '@/lib/protocol/mailed-links';

const Page = lazy(async () => ({ default: (await import('./link-pages')).LinkPage }));

/** Takes a mailed link out of the address bar and the history, and holds it until `done` is called. */
export function useMailedLink(): [link: MailedLink | undefined, done: () => void] {
  const [link, setLink] = useState<MailedLink>();
  useEffect(() => {
    function take(): void {
      const found = parseMailedLink(location.hash);
      if (!found) return;
      history.replaceState(null, '', location.pathname);
      setLink(found);
    }
    take();
    addEventListener('hashchange', take);
    return () => removeEventListener('hashchange', take);
  }, []);
  return [link, () => setLink(undefined)];
}

export function MailedLinkPage(props: ComponentProps<typeof Page>): ReactNode {
  return (
    <Suspense fallback={<Splash />}>
      <Page key={props.link.token} {...props} />
    </Suspense>
  );
}
