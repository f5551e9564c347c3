/** Gives a media type in lower case, without its parameters. */
export function essenceOf(type: string): string {
  return type.replace(/\s*;.*/s, '').toLowerCase();
}

export function isJsonType(type: string): boolean {
  return /[/+]json$/.test(essenceOf(type));
}

export function withCharset(type: string): string {
  return /;\s*charset=/i.test(type) ? type : `${type}; charset=utf-8`;
}
