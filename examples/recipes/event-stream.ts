// Prints a model's answer as it arrives in server-sent events, and hangs up after the last one.
//
// `dropAfter` keeps the last event and then hangs up, even if the server leaves the connection
// open. With `unclosed: 'throw'`, an answer that is cut off is an error.
import { setTimeout } from 'node:timers/promises';
import { EventSourceParserStream } from 'eventsource-parser/stream';
import { lazy } from 'lazy-enumerator';
import { z } from 'zod';
import { serve } from '../serve.ts';

const ModelEvent = z.discriminatedUnion('type', [
  z.object({ type: z.literal('text'), text: z.string() }),
  z.object({ type: z.literal('done'), tokens: z.number() }),
]);

// This stand-in for the model never ends its response, so the client has to.
// With the argument `cut`, it breaks off before the last event instead.
const model = await serve(async (_, response) => {
  const send = (event: z.infer<typeof ModelEvent>) =>
    response.write(`data: ${JSON.stringify(event)}\n\n`);
  response.setHeader('content-type', 'text/event-stream');
  for (const text of ['Lazy', ' is', ' a', ' virtue', '.']) {
    send({ type: 'text', text });
    await setTimeout(40);
  }
  if (process.argv[2] === 'cut') response.end();
  else send({ type: 'done', tokens: 5 });
});

const response = await fetch(model.url);
if (!response.ok || !response.body) throw new Error(`The model answered ${response.status}`);

const messages = response.body
  .pipeThrough(new TextDecoderStream())
  .pipeThrough(new EventSourceParserStream());

const events = lazy(messages)
  .timeout(30_000)
  .map(({ data }) => ModelEvent.parse(JSON.parse(data)))
  .dropAfter({ type: 'done' }, { unclosed: 'throw' });

for await (const event of events) {
  process.stdout.write(event.type === 'text' ? event.text : ` (${event.tokens} tokens)\n`);
}

model.close();
