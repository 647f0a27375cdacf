import { now } from '../core/support/clock.js';
import { retryAfterMs } from '../protocol/answer.js';
import type { Batcher } from './batcher.js';
import { BYTES, type Chunk, COUNT, total } from './chunk.js';
import { CLAIM_MS } from './claims.js';
import type { Ledger } from './ledger.js';
import type { Settings } from './options.js';
import { type Outbox, Phase } from './outbox.js';
import { Next, type Scheduler } from './scheduler.js';
import type { Post } from './transport.js';
import { judge, Verdict } from './verdict.js';

/** How many keys a sender looks at: more than a batch holds, and few enough to keep draining linear. */
const WINDOW = 2500;

/**
 * Sends batches and acts on their answers. It has no say in when.
 *
 * @internal
 */
export interface Sender {
  /** Resolves to `Next.Rest` when this batch gives no reason to go on or to pause. */
  sendBatch(batch: Chunk[], keepalive: boolean): Promise<Next>;
  /** Claims and sends one batch. */
  sendNext(): Promise<Next>;
}

export function createSender(
  settings: Settings,
  outbox: Outbox,
  ledger: Ledger,
  batcher: Batcher,
  scheduler: Scheduler,
  post: Post,
  diagnose: (status: number, error: unknown) => void,
): Sender {
  async function sendBatch(batch: Chunk[], keepalive: boolean): Promise<Next> {
    const texts = batch.map((chunk) => chunk.wireText as string);
    const postBody = (body: string) => post(body, keepalive);
    const answer = await (settings.format.send?.(texts, postBody) ?? postBody(settings.format.encode(texts)));
    const verdict = judge(answer.status, batch.length + total(batch, COUNT) > 2, settings.format);

    batcher.learn(batch, verdict);
    if (verdict === Verdict.Shrink) {
      outbox.setPhase(Phase.Waiting, batch);
      return Next.Now;
    }
    diagnose(answer.status, answer.error);
    if (verdict === Verdict.Retry) {
      outbox.setPhase(Phase.Waiting, batch, 1);
      scheduler.noteFailure(retryAfterMs(answer.retryAfter, now()));
      return Next.Later;
    }

    // An ordinary and a keepalive request may both come back for a chunk. The first one counts.
    const refused =
      verdict === Verdict.Dropped ? Infinity : (settings.format.countRejected?.(answer.text ?? '') ?? 0);
    ledger.countChunks(
      outbox.setPhase(Phase.Settled, batch),
      answer.status === 413 ? 'too-large' : 'rejected',
      refused,
    );
    outbox.stow();
    if (!refused) {
      scheduler.noteSuccess();
      return Next.Rest;
    }
    // Without a back-off, the record that an `onDrop` logs about each refusal would be sent in a tight loop.
    // One refused batch does not hold up the rest. A second in a row does.
    return scheduler.noteFailure(0) > 1 ? Next.Later : Next.Rest;
  }

  return {
    sendBatch,

    async sendNext() {
      const { claimed, outlook } = await outbox.survey(batcher.choose, WINDOW);
      const [first] = claimed;
      if (!first) return outlook;
      if (first.storeKey[BYTES] > batcher.roomFor(first) && first.storeKey[COUNT] > 1) {
        outbox.halve(first);
        return Next.Now;
      }
      const renewal = setInterval(() => outbox.stamp(claimed, now()), CLAIM_MS / 3);
      const setback = await sendBatch(claimed, false).finally(() => clearInterval(renewal));
      if (setback) outbox.stamp(claimed, 0);
      return setback || outlook;
    },
  };
}
