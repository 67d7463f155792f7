// Messages with a length prefix, from the chunks of a socket.
import { BY_HAND, OURS } from '../libraries.js';

const COUNT = 200_000;

function chunksOfMessages() {
  const messages = Array.from({ length: COUNT }, (_, n) => {
    const message = Buffer.alloc(4 + 20 + (n % 60), n);
    message.writeUInt32BE(message.length - 4);
    return message;
  });
  const bytes = Buffer.concat(messages);
  return Array.from({ length: Math.ceil(bytes.length / 65_536) }, (_, n) =>
    bytes.subarray(n * 65_536, (n + 1) * 65_536),
  );
}

async function* arriving(chunks) {
  yield* chunks;
}

async function* framesByHand(chunks) {
  let held = Buffer.alloc(0);
  for await (const chunk of chunks) {
    held = Buffer.concat([held, chunk]);
    let start = 0;
    while (held.length - start >= 4) {
      const end = start + 4 + held.readUInt32BE(start);
      if (end > held.length) break;
      yield held.subarray(start, end);
      start = end;
    }
    held = held.subarray(start);
  }
}

async function bodyBytes(messages, headerLength) {
  let total = 0;
  for await (const message of messages) total += message.length - headerLength;
  return total;
}

const lengthDecoder = Object.assign((bytes) => bytes.getUint32(0), { bytes: 4 });

export default {
  'small frames, for await': {
    items: COUNT,
    data: chunksOfMessages,
    busy: 'async',
    bars: [{ against: BY_HAND, times: 1.2 }],
    contenders: {
      [OURS]: (chunks, { frames }) =>
        bodyBytes(
          frames(arriving(chunks), { headerLength: 4, sizeOf: (view) => 4 + view.getUint32(0) }),
          4,
        ),
      [BY_HAND]: (chunks) => bodyBytes(framesByHand(arriving(chunks)), 4),
      // It leaves the header out.
      'it-length-prefixed': (chunks, { decode }) =>
        bodyBytes(decode(arriving(chunks), { lengthDecoder }), 0),
    },
  },
};
