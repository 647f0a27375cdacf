// The yardstick for server.js: parse each body, append its records, sync, answer. No checks and no index.
import { open } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';

const file = await open(join(process.argv[2], 'records.ndjson'), 'a');

const server = createServer((request, response) => {
  const parts = [];
  request.on('data', (part) => parts.push(part));
  request.on('end', async () => {
    let text = '';
    for (const { stream, seq, context, records } of JSON.parse(Buffer.concat(parts)).chunks) {
      records.forEach((record, index) => {
        record.id = `${stream}:${seq + index}`;
        record.context = context;
        text += `${JSON.stringify(record)}\n`;
      });
    }
    await file.write(text);
    await file.datasync();
    response.end('{}');
  });
}).listen(0, '127.0.0.1', () => console.log(`listening on http://127.0.0.1:${server.address().port}`));
