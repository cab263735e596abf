const MAX_LENGTH = 254;
const PLAIN = /^[^\s\p{Cc}@,;:<>()[\]"\\]+@[^\s\p{Cc}@,;:<>()[\]"\\]+$/u;

/** One mailbox, without the signs by which a parser of headers could read it as another, or as several. */
export function isPlainAddress(text: string): boolean {
  return text.length <= MAX_LENGTH && PLAIN.test(text);
}

/** Mail servers repeat the address in a refusal. What is stored or logged must not, so that erasing a user is complete. */
export function withoutAddresses(text: string): string {
  return text.replace(/\S+/g, (word) => (word.includes('@') ? '…' : word));
}
