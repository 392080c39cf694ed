// `ai`: one request to Anthropic's Messages API, or to whatever `LATCH_AI_URL` names.
import { type Fetched, fetchUrlSteps } from '../../../host/http-client.js';
import { getVariable } from '../../../host/process.js';
import { bytesFromText } from '../../../values/bytes.js';
import { quoteJson, writeJson } from '../../../values/json-writer.js';
import { block, type Steps } from '../../../values/tasks.js';
import { AIError, fail } from '../errors.js';
import { expectText } from '../expect.js';
import { fieldOrNull } from '../indexing.js';
import type { Value } from '../values.js';
import { COMPACT_JSON, parseJsonOr } from './json.js';
import { reasonOf } from './system-errors.js';

const ENDPOINT = 'https://api.anthropic.com/v1/messages';
const MODEL = 'claude-haiku-4-5-20251001';
const PATIENCE_MS = 120_000;

export function aiAskSteps(prompt: Value): Steps<string> {
  return complete('', prompt);
}

export function aiAsk(prompt: Value): string {
  return block(aiAskSteps(prompt));
}

export function aiSummarizeSteps(text: Value): Steps<string> {
  return complete('Summarize the following:\n\n', text);
}

export function aiSummarize(text: Value): string {
  return block(aiSummarizeSteps(text));
}

function* complete(preamble: string, prompt: Value): Steps<string> {
  const key = getVariable('LATCH_AI_KEY')?.trim();
  if (!key) return failInAi('LATCH_AI_KEY not set. Set it with: export LATCH_AI_KEY=your_key');
  const reply = yield* send(key, preamble + expectText(prompt));
  const body = bytesFromText(reply.body);
  if (reply.status >= 300) {
    const message = messageIn(body) || reply.reason;
    return failInAi(`Request failed with status ${reply.status}: ${message}`, key);
  }
  const answer = parseJsonOr(body, (problem) => failInAi(`Invalid JSON response: ${problem}`));
  const content = fieldOrNull(answer, 'content');
  const text = Array.isArray(content) ? fieldOrNull(content[0], 'text') : null;
  if (typeof text === 'string') return text;
  return failInAi(`Invalid response structure: ${writeJson(answer, COMPACT_JSON)}`, key);
}

/** No redirect is followed, so the key goes to one address only. */
function* send(key: string, content: string): Steps<Fetched> {
  const model = getVariable('LATCH_AI_MODEL') || MODEL;
  try {
    return yield* fetchUrlSteps(getVariable('LATCH_AI_URL') || ENDPOINT, {
      method: 'POST',
      headers: [
        ['x-api-key', key],
        ['anthropic-version', '2023-06-01'],
        ['content-type', 'application/json'],
      ],
      body: JSON.stringify({ max_tokens: 1024, messages: [{ content, role: 'user' }], model }),
      timeout: PATIENCE_MS,
    });
  } catch (thrown) {
    return failInAi(`Request failed: ${reasonOf(thrown)}`, key);
  }
}

/** What the service says went wrong: its `error.message`, or else its whole answer. */
function messageIn(body: string): string {
  const answer = parseJsonOr(body, () => null);
  const message = fieldOrNull(fieldOrNull(answer, 'error'), 'message');
  if (typeof message === 'string') return message;
  // Written anew, a key that the service spelled with escapes can be recognised.
  return answer === null ? body : writeJson(answer, COMPACT_JSON);
}

/** @param key Left out of the reason, since a service may quote the request back. */
function failInAi(reason: string, key?: string): never {
  const plain = key && bytesFromText(key);
  const spellings = plain ? [plain, quoteJson(plain).slice(1, -1)] : [];
  const shown = spellings.reduce((text, secret) => text.replaceAll(secret, '***'), reason);
  return fail(AIError, shown, 'Set LATCH_AI_KEY environment variable');
}
