import type { Socket } from 'node:net';
import { type AsyncLazy, type ByteSource, frames, type Lazy, lazy } from 'lazy-enumerator';
import {
  type AsyncByteCursor,
  type ByteCursor,
  byteCursor,
  type ByteCursorOptions,
  lines,
} from 'lazy-enumerator/text';
import { typeOf } from './exact.js';

type Bytes = ReturnType<Uint8Array['slice']>;
declare const socket: Socket;
declare const either: ByteSource;
declare const options: ByteCursorOptions;

// The kind of the cursor follows its source.
typeOf(byteCursor(Buffer.of(1))).is<ByteCursor>();
typeOf(byteCursor([new Uint8Array(1)], options)).is<ByteCursor>();
typeOf(byteCursor(lazy([Buffer.of(1)]))).is<ByteCursor>();
typeOf(byteCursor(socket, { maxLength: 1, encoding: 'latin1' })).is<AsyncByteCursor>();
typeOf(byteCursor(lazy(socket).timeout(1))).is<AsyncByteCursor>();
typeOf(byteCursor(new Response())).is<AsyncByteCursor>();
typeOf(byteCursor(new Blob([]))).is<AsyncByteCursor>();
typeOf(byteCursor(new Blob([]).stream())).is<AsyncByteCursor>();
typeOf(byteCursor(either)).is<ByteCursor | AsyncByteCursor>();
// @ts-expect-error It reads bytes, not text.
byteCursor('text');
// @ts-expect-error Each chunk needs a wrapper.
byteCursor([new ArrayBuffer(1)]);
// @ts-expect-error Invalid text always throws.
byteCursor(socket, { invalid: 'replace' });

using ready = byteCursor(Buffer.of(1));
typeOf(ready.read(1)).is<Bytes>();
typeOf(ready.readView(1)).is<DataView>();
typeOf(ready.readText(1)).is<string>();
typeOf(ready.readUntil(Buffer.of(0), { maxLength: 1 })).is<Bytes>();
typeOf(ready.readLine({ maxLength: undefined })).is<string>();
typeOf(ready.expect('a')).is<void>();
typeOf(ready.peek(1)).is<Bytes>();
typeOf(ready.advance(1)).is<void>();
typeOf(ready.isEmpty()).is<boolean>();
typeOf(ready.stream(1)).is<Lazy<Bytes>>();
typeOf(ready.streamUntil('a')).is<Lazy<Bytes>>();
typeOf(ready.rest()).is<Lazy<Bytes>>();
typeOf(ready.position).is<number>();
typeOf(ready.close()).is<void>();

await using input = byteCursor(socket);
typeOf(input.read(1)).is<Promise<Bytes>>();
typeOf(input.readView(1)).is<Promise<DataView>>();
typeOf(input.readText(1)).is<Promise<string>>();
typeOf(input.readUntil('a')).is<Promise<Bytes>>();
typeOf(input.readLine()).is<Promise<string>>();
typeOf(input.expect(Buffer.of(0))).is<Promise<void>>();
typeOf(input.peek(1)).is<Promise<Bytes>>();
typeOf(input.advance(1)).is<Promise<void>>();
typeOf(input.isEmpty()).is<Promise<boolean>>();
typeOf(input.stream(1)).is<AsyncLazy<Bytes>>();
typeOf(input.streamUntil('a')).is<AsyncLazy<Bytes>>();
typeOf(input.rest()).is<AsyncLazy<Bytes>>();
typeOf(input.position).is<number>();
typeOf(input.close()).is<Promise<void>>();

// Results fit where bytes are wanted.
new Blob([ready.read(1), await input.readUntil('a'), ...(await input.stream(1).toArray())]);
typeOf(lines(ready.rest())).is<Lazy<string>>();
typeOf(frames(input.rest(), { size: 1 })).is<AsyncLazy<Uint8Array>>();
typeOf(byteCursor(input.stream(1))).is<AsyncByteCursor>();

// @ts-expect-error The position is read-only.
input.position = 0;
// @ts-expect-error The length is required.
input.stream();
// @ts-expect-error A byte is not a delimiter.
input.readUntil(0);
// @ts-expect-error The encoding belongs to the cursor.
input.readLine({ encoding: 'latin1' });
// @ts-expect-error Its clean-up has to be awaited.
using unawaited = byteCursor(socket);
void unawaited;
// @ts-expect-error It is a type only.
void (ready instanceof ByteCursor);
