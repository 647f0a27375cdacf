import { Hono } from 'hono';
import { createReceiver } from 'stowlog/receiver';

const stored = [];

const receiver = createReceiver({
  async sink(records) {
    // Long enough for copies to arrive during the write.
    await new Promise((resolve) => setTimeout(resolve, 100));
    stored.push(...records);
  },
  origins: ['https://shop.test'],
});

export default new Hono().all('/logs', (c) => receiver(c.req.raw)).get('/stored', (c) => c.json(stored));
