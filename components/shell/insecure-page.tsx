import type { ReactNode } from 'react';
import { PageCard } from '@/components/ui/page-card';

function Remedy({ title, code, children }: { title: string; code: string; children: ReactNode }): ReactNode {
  return (
    <section className="space-y-1.5">
      <h2 className="font-semibold">{title}</h2>
      <p className="text-muted">{children}</p>
      <code className="block rounded-lg bg-canvas px-3 py-2 text-[13px] wrap-anywhere">{code}</code>
    </section>
  );
}

export function InsecurePage(): ReactNode {
  const port = location.port || '80';
  return (
    <PageCard
      wide
      title="Strongroom needs a secure connection"
      lead={`Browsers turn their encryption (WebCrypto) off on plain HTTP, so your vault can’t be opened at ${location.origin}. Any one of these mends it.`}
    >
      <Remedy title="On the server itself" code={`http://localhost:${port}`}>
        Open it as localhost, which browsers trust.
      </Remedy>
      <Remedy title="For every device" code={`caddy reverse-proxy --from ${location.hostname} --to :${port}`}>
        Serve it over HTTPS, through a reverse proxy such as Caddy or nginx.
      </Remedy>
      <Remedy title="For this computer only" code={`ssh -L 3000:localhost:${port} ${location.hostname}`}>
        Open a tunnel, then go to http://localhost:3000.
      </Remedy>
    </PageCard>
  );
}
