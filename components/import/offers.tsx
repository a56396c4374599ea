import type { ReactNode } from 'react';
import { ComparedValue } from '@/components/detail/compared-value';
import { Checkbox } from '@/components/ui/inputs';
import { backend } from '@/components/worker/backend';
import type { ImportPreview } from '@/lib/client/import/preview';
import { MASK } from '@/lib/items/paths';

interface OffersProps {
  offers: ImportPreview['offers'];
  accepted: boolean;
  onChange: (accepted: boolean) => void;
}

export function Offers({ offers: { warnings, count }, accepted, onChange }: OffersProps): ReactNode {
  if (count === 0 && !accepted) return null;
  return (
    <section aria-label="Values that may be garbled" className="rounded-xl border border-warning px-4 py-2">
      <ul className="max-h-48 overflow-y-auto text-[13px]">
        {warnings.map((warning, index) => (
          <li key={index} className="pt-1 wrap-anywhere">
            {warning}
            <div className="flex items-baseline gap-2">
              <span className="text-muted">Offered:</span>
              <ComparedValue name={`offered value ${index + 1}`} value={MASK} read={() => backend.revealOffer(index)} />
            </div>
          </li>
        ))}
        {count > warnings.length && <li>And {(count - warnings.length).toLocaleString()} more.</li>}
      </ul>
      <Checkbox
        label="Use the offered values"
        defaultChecked={accepted}
        onChange={(event) => onChange(event.target.checked)}
      />
    </section>
  );
}
