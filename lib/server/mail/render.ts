/** Every part is plain text, so a user's words can go anywhere in it. */
export interface Mail {
  to: string;
  /** A verified user chose this recipient for an alert, which strangers must not be able to crowd out. */
  chosen?: boolean;
  subject: string;
  paragraphs: string[];
  /** `path` is on this server, such as `/#reset=TOKEN`. */
  link?: { label: string; path: string };
}

const escaped = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** Control codes would start a new header, or act on the terminal that printed mail goes to. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]+/gu, ' ');

export function render(
  { to, subject, paragraphs, link }: Mail,
  publicUrl: string,
): { to: string; subject: string; text: string; html: string } {
  const lines = paragraphs.map(oneLine);
  const url = link && publicUrl + link.path;
  const button =
    link && `<a href="${escaped(url ?? '')}" style="color:#0b6b5d;font-weight:600">${escaped(link.label)}</a>`;
  const blocks = [...lines.map(escaped), ...(button ? [button] : [])].map((block) => `<p>${block}</p>`);
  return {
    to: oneLine(to),
    subject: oneLine(subject),
    text: `${[...lines, ...(link ? [`${link.label}:\n${url}`] : [])].join('\n\n')}\n`,
    html: `<div style="font:15px/1.5 system-ui,sans-serif;max-width:34em">${blocks.join('')}</div>`,
  };
}
