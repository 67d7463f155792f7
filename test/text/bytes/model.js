// What a byte cursor must do, worked out a byte at a time, with no chunks and no buffer.

export const BOOM = new Error('The source failed');
/** Thrown where the real cursor would wait for ever. */
export const STALL = Symbol('stall');

const failure = (name, offset) => ({ code: `ERR_LAZY_${name}`, offset });

export class Model {
  position = 0;
  /** How many bytes it has had to ask for. The end counts as one. */
  needed = 0;
  endedBy = undefined;
  /** A function for each stream that is not finished, which gives its next byte. */
  streams = [];

  constructor(bytes, ending, maxLength) {
    Object.assign(this, { bytes, ending, maxLength });
  }

  /** Gives the result of a call, or for a stream, the function that reads it. */
  call(method, ...args) {
    if (method === 'close') return void (this.endedBy ??= 'close');
    if (this.endedBy) throw failure('CONSUMED');
    if (!/^(stream|rest)/.test(method)) this.skipStreams(0);
    return this[method](...args);
  }

  byteAt(index) {
    this.needed = Math.max(this.needed, index + 1);
    if (index < this.bytes.length || this.ending === 'end') return this.bytes[index];
    throw this.ending === 'fail' ? BOOM : STALL;
  }

  /** Whether `wanted` is at `index`, or `undefined` if the input ends before that is clear. */
  has(wanted, index) {
    for (const byte of Buffer.from(wanted)) {
      const found = this.byteAt(index++);
      if (found !== byte) return found === undefined ? undefined : false;
    }
    return true;
  }

  isEmpty() {
    return this.byteAt(this.position) === undefined;
  }

  peek(length) {
    if (length > this.maxLength) throw failure('TOO_LONG', this.position);
    if (length > 0) this.byteAt(this.position + length - 1);
    return this.bytes.slice(this.position, this.position + length);
  }

  read(length, convert = (bytes) => bytes) {
    const bytes = this.peek(length);
    if (bytes.length < length) throw failure('UNCLOSED', this.position);
    const result = convert(bytes);
    this.position += length;
    return result;
  }

  readView(length) {
    return new DataView(this.read(length).buffer);
  }

  readText(length) {
    return this.read(length, (bytes) => this.textOf(bytes));
  }

  textOf(bytes) {
    const text = Buffer.from(bytes).toString();
    const [valid, invalid] = text.split('\ufffd');
    if (invalid === undefined) return text;
    throw failure('ENCODING', this.position + Buffer.byteLength(valid));
  }

  readUntil(delimiter, options) {
    return this.readBefore([delimiter], options, (bytes) => bytes);
  }

  readLine(options) {
    return this.readBefore(['\r\n', '\n'], options, (bytes) => this.textOf(bytes));
  }

  readBefore(endings, { maxLength = this.maxLength } = {}, convert) {
    const { position } = this;
    for (let end = position; end <= position + maxLength; end++) {
      for (const ending of endings) {
        const isHere = this.has(ending, end);
        if (isHere === undefined) throw failure('UNCLOSED', position);
        if (!isHere) continue;
        const result = convert(this.bytes.slice(position, end));
        this.position = end + Buffer.from(ending).length;
        return result;
      }
    }
    throw failure('TOO_LONG', position);
  }

  expect(wanted) {
    const isHere = this.has(wanted, this.position);
    if (!isHere) throw failure(isHere === false ? 'SYNTAX' : 'UNCLOSED', this.position);
    this.position += Buffer.from(wanted).length;
  }

  advance(length) {
    const start = this.position;
    while (this.position < start + length) this.takeByte(start);
  }

  takeByte(start) {
    if (this.isEmpty()) throw failure('UNCLOSED', start);
    return this.bytes[this.position++];
  }

  stream(length) {
    return this.addStream((start) => this.position === start + length);
  }

  streamUntil(delimiter) {
    return this.addStream(() => {
      const isHere = this.has(delimiter, this.position);
      if (isHere) this.position += Buffer.from(delimiter).length;
      return isHere;
    });
  }

  rest() {
    this.endedBy = 'rest';
    return this.addStream(() => this.isEmpty());
  }

  addStream(finish) {
    let start;
    const next = () => {
      start ??= this.position;
      return finish(start) ? void this.streams.shift() : this.takeByte(start);
    };
    this.streams.push(next);
    return () => (this.skipStreams(1), next());
  }

  skipStreams(kept) {
    while (this.streams.length > kept) this.streams[0]();
  }
}
