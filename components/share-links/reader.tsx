'use client';

import { useEffect, useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { failedWith, messageOf } from '@/components/ui/failure';
import { Form, FormError, SubmitButton, type ReadField } from '@/components/ui/form';
import { PasswordField } from '@/components/ui/inputs';
import { PageCard } from '@/components/ui/page-card';
import { Working } from '@/components/ui/progress';
import { Toasts } from '@/components/ui/toasts';
import { formatBytes, formatTime } from '@/components/ui/wording';
import { parseLink, type LinkAddress } from '@/lib/client/share-links/address';
import { openLink, peekLink, type LinkOutlook, type OpenedLink } from '@/lib/client/share-links/read-link';
import { SharedContents } from './shared-contents';

type Step =
  | { at: 'starting' }
  | { at: 'failed'; title: string; lead: string; retry?: string }
  | { at: 'closed'; address: LinkAddress; outlook: LinkOutlook }
  | { at: 'open'; opened: OpenedLink };

const gone = (error: unknown): Step => ({
  at: 'failed',
  title: 'This link doesn’t work',
  lead: `${messageOf(error)} Ask the sender for a new one.`,
});

async function begin(href: string): Promise<Step> {
  if (!isSecureContext)
    return {
      at: 'failed',
      title: 'This link needs HTTPS',
      lead: 'Browsers decrypt only on a secure page. Tell the sender.',
    };
  try {
    const address = parseLink(href);
    return { at: 'closed', address, outlook: await peekLink(address) };
  } catch (error) {
    if (failedWith(error, 'not_found')) return gone(error);
    if (!failedWith(error, 'invalid_input'))
      return { at: 'failed', title: 'The link could not be checked', lead: messageOf(error), retry: href };
    const lead = 'Open the whole link again, from the message that it came in. This page doesn’t keep it.';
    return { at: 'failed', title: 'Part of the link is missing', lead };
  }
}

function termsOf({ views_left, expires_at }: LinkOutlook): string {
  if (views_left === 1) return 'It can be opened only once, so be ready to keep what it holds.';
  const until = `until ${formatTime(Date.parse(expires_at))}`;
  return views_left === null ? `It can be opened ${until}.` : `It can be opened ${views_left} more times, ${until}.`;
}

function Closed({
  address,
  outlook,
  onStep,
}: Extract<Step, { at: 'closed' }> & { onStep: (step: Step) => void }): ReactNode {
  const { passphrase, file_size } = outlook;

  async function open(read: ReadField): Promise<void> {
    try {
      onStep({ at: 'open', opened: await openLink(address, passphrase ? read('passphrase') : undefined) });
    } catch (error) {
      if (!failedWith(error, 'not_found')) throw error;
      onStep(gone(error));
    }
  }

  return (
    <PageCard
      title={file_size === null ? 'Someone shared a secret with you' : 'Someone shared a file with you'}
      lead={termsOf(outlook)}
      footer={<p className="text-[13px]">It is decrypted on this device. Open it only if you know who sent it.</p>}
    >
      <Form onSubmit={open} className="space-y-4">
        {passphrase && <PasswordField autoFocus label="Passphrase" name="passphrase" help="The sender chose it." />}
        <FormError />
        <SubmitButton className="w-full">
          {file_size === null ? 'Open' : `Open (${formatBytes(file_size)})`}
        </SubmitButton>
      </Form>
    </PageCard>
  );
}

/** The page of someone with no account. It imports nothing that starts the vault's worker, and stores nothing. */
export function Reader(): ReactNode {
  const [step, setStep] = useState<Step>({ at: 'starting' });

  useEffect(() => {
    function takeLink(): void {
      const { href, pathname } = location;
      history.replaceState(null, '', pathname);
      setStep({ at: 'starting' });
      void begin(href).then(setStep);
    }
    // A turn later Next's router hears of the new address, and so never puts the old one back.
    const timer = setTimeout(takeLink);
    // Pasting the link into this tab again changes only the fragment.
    addEventListener('hashchange', takeLink);
    return () => {
      clearTimeout(timer);
      removeEventListener('hashchange', takeLink);
    };
  }, []);

  const retry = step.at === 'failed' && step.retry;
  return (
    <>
      {step.at === 'starting' && (
        <PageCard title="A shared link">
          <Working>Checking the link…</Working>
          <noscript>It is decrypted in your browser, which needs JavaScript.</noscript>
        </PageCard>
      )}
      {step.at === 'failed' && (
        <PageCard
          title={step.title}
          lead={step.lead}
          footer={retry && <Button onClick={() => void begin(retry).then(setStep)}>Try again</Button>}
        />
      )}
      {step.at === 'closed' && <Closed {...step} onStep={setStep} />}
      {step.at === 'open' && <SharedContents opened={step.opened} />}
      <Toasts />
    </>
  );
}
