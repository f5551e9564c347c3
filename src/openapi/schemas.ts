import type { Inline } from '../types/inline';

export type JsonObject = Inline<Record<string, unknown>>;

export const ref = (name: keyof ReturnType<typeof sharedSchemas>): JsonObject => ({
  $ref: `#/components/schemas/${name}`,
});

/**
 * Makes the schemas anew each time, because callers merge them into their own document. They allow other members,
 * because hooks and `data` may add some.
 */
export function sharedSchemas(
  hasCodes: boolean,
): Record<'FieldError' | 'ErrorBody' | 'ProblemDetails', JsonObject> {
  const code = hasCodes ? ['code'] : [];
  return {
    FieldError: {
      type: 'object',
      required: ['fields', ...code, 'message'],
      properties: {
        fields: {
          type: 'array',
          items: { type: 'string' },
          description: 'Dotted paths, such as `items.0.sku`.',
        },
        ...(hasCodes
          ? codedMembers()
          : {
              message: {
                description: 'A text, or a translation key followed by its arguments.',
                anyOf: [{ type: 'string' }, { type: 'array', minItems: 1, items: {} }],
              },
            }),
      },
    },
    ErrorBody: {
      type: 'object',
      required: [...code, 'errors', 'message'],
      properties: { message: { type: 'string' }, ...commonMembers() },
    },
    ProblemDetails: {
      type: 'object',
      description: 'RFC 9457.',
      required: ['type', 'title', 'status', ...code],
      properties: {
        type: { type: 'string', format: 'uri-reference' },
        title: { type: 'string' },
        status: { type: 'integer' },
        detail: { type: 'string' },
        instance: { type: 'string', format: 'uri-reference' },
        ...commonMembers(),
      },
    },
  };
}

function codedMembers(): JsonObject {
  return {
    code: {
      anyOf: [{ type: 'string' }, { type: 'number' }],
      description: 'The rule that was broken, such as `min_len`.',
    },
    params: { type: 'array', items: {}, description: "The rule's bound, or the options of an enum." },
    message: { type: 'string' },
  };
}

function commonMembers(): JsonObject {
  return {
    errors: { type: 'array', items: ref('FieldError') },
    omittedErrors: { type: 'integer', description: 'How many field errors there were beyond those listed.' },
    code: { anyOf: [{ type: 'string' }, { type: 'number' }] },
    requestId: { type: 'string' },
  };
}
