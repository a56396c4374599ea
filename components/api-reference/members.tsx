import type { ReactNode } from 'react';
import type { JsonSchema } from '@/lib/protocol/openapi';

export interface Member {
  name: string;
  required: boolean;
  schema: JsonSchema;
}

/** An object's members, or those of an array's entries. */
export function membersOf(schema: JsonSchema): Member[] {
  const { properties = {}, required = [] } = (schema.items as JsonSchema | undefined) ?? schema;
  return Object.entries(properties).map(([name, member]) => ({
    name,
    required: required.includes(name),
    schema: member as JsonSchema,
  }));
}

function typeOf(schema: JsonSchema): string {
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(' or ');
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' or ');
  if (schema.items) return `array of ${typeOf(schema.items as JsonSchema)}`;
  const type = schema.contentEncoding ?? schema.format ?? [schema.type].flat().join(' or ');
  return schema.maxLength ? `${type}, at most ${schema.maxLength} characters` : type;
}

/** Sets what stands between backticks as code. */
export function Prose({ text }: { text: string }): ReactNode {
  return text.split('`').map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <code key={index} className="font-mono">
        {part}
      </code>
    ),
  );
}

export function Members({ members }: { members: Member[] }): ReactNode {
  if (members.length === 0) return null;
  return (
    <ul className="mt-2 space-y-2 border-l pl-4">
      {members.map(({ name, required, schema }) => (
        <li key={name}>
          <code className="font-mono font-medium">{name}</code>{' '}
          <span className="text-xs text-muted">
            {typeOf(schema)}
            {required ? '' : ', optional'}
          </span>
          {schema.description && (
            <p className="text-muted">
              <Prose text={schema.description} />
            </p>
          )}
          <Members members={membersOf(schema)} />
        </li>
      ))}
    </ul>
  );
}
