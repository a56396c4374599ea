import type { ReactNode } from 'react';
import { typeIcon } from '@/components/icons/icons';
import { Notice } from '@/components/ui/notice';
import { counted, titleOf } from '@/components/ui/wording';
import type { ImportPreview } from '@/lib/client/view/types';
import { specOf } from '@/lib/items/specs';

const MOST_REMARKS = 200;

function Remarks({ summary, lines }: { summary: string; lines: string[] }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <Notice tone="warning">
      <details open={lines.length <= 5}>
        <summary className="font-medium">{summary}</summary>
        <ul className="mt-1 space-y-0.5 text-[13px]">
          {lines.slice(0, MOST_REMARKS).map((line, index) => (
            <li key={index}>{line}</li>
          ))}
          {lines.length > MOST_REMARKS && <li>And {(lines.length - MOST_REMARKS).toLocaleString()} more.</li>}
        </ul>
      </details>
    </Notice>
  );
}

function Sample({ sample, total }: Pick<ImportPreview, 'sample' | 'total'>): ReactNode {
  return (
    <section aria-label="Items to import" tabIndex={0} className="relative max-h-72 overflow-y-auto rounded-xl border">
      <table className="w-full table-fixed text-left text-[13px] [&_:is(td,th)]:truncate [&_:is(td,th)]:px-3 [&_:is(td,th)]:py-2">
        <thead className="sticky top-0 bg-canvas text-xs text-muted *:*:font-medium">
          <tr>
            <th>Title</th>
            <th>Details</th>
            <th className="w-1/4 max-sm:hidden">Folder</th>
          </tr>
        </thead>
        <tbody>
          {sample.map((item, index) => {
            const Icon = typeIcon(item.type);
            return (
              <tr key={index} className="border-t">
                <td>
                  <Icon
                    role="img"
                    aria-label={specOf(item.type).label}
                    className="mr-2 inline align-text-bottom text-muted"
                  />
                  {titleOf(item)}
                </td>
                <td className="text-muted">{item.subtitle}</td>
                <td className="text-muted max-sm:hidden">{item.folder}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {total > sample.length && (
        <p className="border-t px-3 py-2 text-[13px] text-muted">
          And {(total - sample.length).toLocaleString()} more.
        </p>
      )}
    </section>
  );
}

export function PreviewReport({ name, preview }: { name: string; preview: ImportPreview }): ReactNode {
  const { format, total, folders, alreadyThere, warnings, skipped } = preview;
  return (
    <>
      <div role="status">
        <p className="font-semibold">
          {counted(total, 'item')} to import{folders > 0 && `, in ${counted(folders, 'folder')}`}
        </p>
        <p className="wrap-anywhere text-muted">
          {name}, read as {format}.
          {alreadyThere > 0 && ` Left out: ${counted(alreadyThere, 'item')} that this vault has already.`}
        </p>
      </div>
      <Remarks summary={counted(warnings.length, 'warning')} lines={warnings} />
      <Remarks
        summary={`${counted(skipped.length, 'row')} skipped`}
        lines={skipped.map(({ where, reason }) => `${where}: ${reason}`)}
      />
      {total > 0 && <Sample {...preview} />}
    </>
  );
}
