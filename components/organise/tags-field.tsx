import { Plus, X } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { Labelled, TextInput } from '@/components/ui/inputs';
import { useVault } from '@/components/vault/context';

const MOST_SUGGESTED = 6;
const CHIP = 'inline-flex h-7 max-w-full items-center gap-1 rounded-full px-2.5 text-[13px] *:[svg]:size-3.5';

/** The chosen tags, and what is typed but not yet entered, which counts as a tag too. */
export interface TagsDraft {
  tags: string[];
  typed: string;
}

export function tagsOf({ tags, typed }: TagsDraft): string[] {
  const added = typed.split(',').map((tag) => tag.trim());
  return [...new Set([...tags, ...added.filter(Boolean)])];
}

export function TagsField({ value, onChange }: { value: TagsDraft; onChange: (value: TagsDraft) => void }): ReactNode {
  const [input, setInput] = useState<HTMLInputElement | null>(null);
  const { tags, typed } = value;
  const suggested = useVault()
    .overview.tags.map(({ name }) => name)
    .filter((name) => !tags.includes(name) && name.toLowerCase().includes(typed.trim().toLowerCase()))
    .slice(0, MOST_SUGGESTED);

  function change(next: TagsDraft): void {
    onChange(next);
    input?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if ((event.key !== 'Enter' && event.key !== ',') || !typed.trim() || event.nativeEvent.isComposing) return;
    event.preventDefault();
    change({ tags: tagsOf(value), typed: '' });
  }

  return (
    <Labelled label="Tags">
      {(control) => (
        <div className="space-y-2">
          <TextInput
            {...control}
            ref={setInput}
            value={typed}
            placeholder="Type a tag and press Enter"
            onChange={(event) => onChange({ tags, typed: event.target.value })}
            onKeyDown={onKeyDown}
          />
          <div className="flex flex-wrap gap-1.5 empty:hidden">
            {tags.map((tag) => (
              <button
                key={tag}
                type="button"
                aria-label={`Remove tag ${tag}`}
                onClick={() => change({ tags: tags.filter((other) => other !== tag), typed })}
                className={`${CHIP} bg-accent-soft font-medium text-accent`}
              >
                <span className="truncate">{tag}</span>
                <X />
              </button>
            ))}
            {suggested.map((tag) => (
              <button
                key={tag}
                type="button"
                aria-label={`Add tag ${tag}`}
                onClick={() => change({ tags: [...tags, tag], typed: '' })}
                className={`${CHIP} border border-dashed border-edge text-muted hover:text-ink`}
              >
                <Plus />
                <span className="truncate">{tag}</span>
              </button>
            ))}
          </div>
        </div>
      )}
    </Labelled>
  );
}
