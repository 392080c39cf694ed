// Base64 over byte strings.

/** Always padded. */
export function encodeBase64(bytes: string, alphabet: 'standard' | 'url' = 'standard'): string {
  const text = btoa(bytes);
  return alphabet === 'url' ? text.replaceAll('+', '-').replaceAll('/', '_') : text;
}

/** Takes either alphabet, with or without padding and line breaks; undefined for anything else. */
export function decodeBase64(text: string): string | undefined {
  try {
    return atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  } catch {
    return undefined;
  }
}
