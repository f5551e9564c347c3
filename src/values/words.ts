/** Lists the words of a sentence, or of a name such as `apiKey` or `X-OTP`, in lower case. */
export function wordsOf(text: string): string[] {
  return (
    text
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}
