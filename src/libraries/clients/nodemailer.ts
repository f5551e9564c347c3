import { isList, isText, type Members } from '../../values/read';
import { client } from './client';

/** Matches a word that may be an address, without the brackets or the punctuation around it. */
const WORD = /[^\s<>()[\]",;:]+/g;

/** Claims the error for a recipient that the mail server has refused. No preset answers it. */
export const nodemailer = client({
  preset: undefined,
  claims: ({ code, command, rejected, recipient }) =>
    code === 'EENVELOPE' && isText(command) && (isList(rejected) || isText(recipient)),
  sentStatus: () => undefined,
  setsNoStatus: true,
  facts: ({ command, responseCode }) => ({ command, responseCode }),
  mask: withoutRecipients,
});

function withoutRecipients(text: string, { rejected, recipient }: Members): string {
  const bare = (address: string) => address.toLowerCase().replace(/^'|'?\.{0,3}$/g, '');
  const addresses = new Set([rejected, recipient].flat().filter(isText).map(bare));
  return text.replace(WORD, (word) => (addresses.has(bare(word)) ? '?' : word));
}
