// Describes the replies that a class gives with no help from the app.
import { findStatus, statusPhrase } from '../error/status';
import type { Core } from '../exchange/core';
import { builtInOf } from '../exchange/presets';
import { problem } from '../formats/problem';
import { en } from '../languages/en';
import type { Format } from '../types/format';
import type { MessageKey } from '../types/keys';
import { narrowed, responseWith, type OpenApiResponse } from './response';
import { ref, type JsonObject } from './schemas';

const OWN: [number, MessageKey | 'bad_request' | 'method_not_allowed'][] = [
  [400, 'bad_fields'],
  [400, 'bad_request'],
  [400, 'invalid_json'],
  [400, 'invalid_url'],
  [404, 'route_not_found'],
  [405, 'method_not_allowed'],
  [413, 'body_too_large'],
  [415, 'unsupported_encoding'],
];

/** Makes one response for each status, because an operation can have no more. Each has a name such as `BadRequest`. */
export function builtInResponses(core: Core): [string, OpenApiResponse][] {
  const { presets, httpCodes, unexpectedErrorMessage: unexpected } = core.config;
  const ofPresets = presets.flatMap((preset) => builtInOf(preset)?.replies ?? []);
  const replies = [
    ...OWN,
    ...ofPresets.map(({ status, message }) => [findStatus(status, httpCodes) ?? 500, message] as const),
    [500, String(core.coding?.plainBody(unexpected).code ?? unexpected)] as const,
  ];

  return [...new Set(replies.map(([status]) => status))].sort().map((status) => {
    const keys = [...new Set(replies.flatMap(([each, key]) => (each === status ? key : [])))];
    const phrase = statusPhrase(status);
    const name =
      phrase === 'Error'
        ? `Status${status}`
        : phrase.replace(/(?:^|\W+)(.)/g, (_, letter: string) => letter.toUpperCase());
    return [
      name,
      responseWith(core, phrase, [], (format) => ({ schema: schemaFor(core, format, status, keys) })),
    ];
  });
}

function schemaFor({ config }: Core, format: Format, status: number, keys: string[]): JsonObject {
  const members: JsonObject = format === problem ? { status: { const: status } } : {};
  if (config.codes) {
    members.code = { type: 'string', enum: keys };
    const codes = Object.keys({ ...en.fields, ...en.bounds }).map((key) => key.replace(' %s', ''));
    members.errors = {
      type: 'array',
      items: narrowed(ref('FieldError'), { code: { type: 'string', enum: codes } }),
    };
  } else if (!config.translate) {
    // The key is the message, until a translator replaces it.
    members[format === problem ? 'detail' : 'message'] = { type: 'string', enum: keys };
  }
  return narrowed(ref(format === problem ? 'ProblemDetails' : 'ErrorBody'), members);
}
