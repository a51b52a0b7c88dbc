// Sinks of each kind that record what a render does to them.
import { Buffer } from 'node:buffer';
import { Writable } from 'node:stream';
import { render } from '@webui/node';

function recording() {
  return {
    chunks: [],
    ended: false,
    destroyed: false,
    get bytes() {
      return this.chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    },
    get text() {
      return Buffer.concat(this.chunks).toString();
    },
  };
}

// In each of these, `onChunk` may return a promise, which holds the sink back, or throw, which fails it.

export function callbackSink(onChunk = () => {}) {
  const record = recording();
  record.sink = (chunk) => {
    record.chunks.push(chunk);
    return onChunk(chunk);
  };
  return record;
}

export function nodeSink(onChunk = () => {}) {
  const record = recording();
  record.sink = new Writable({
    autoDestroy: false,
    write(chunk, _encoding, done) {
      record.chunks.push(chunk);
      new Promise((resolve) => resolve(onChunk(chunk))).then(() => done(), done);
    },
    final(done) {
      record.ended = true;
      done();
    },
    destroy(error, done) {
      record.destroyed = true;
      done(error);
    },
  });
  return record;
}

export function webSink(onChunk = () => {}) {
  const record = recording();
  record.sink = new WritableStream({
    write(chunk) {
      record.chunks.push(chunk);
      return onChunk(chunk);
    },
    close() {
      record.ended = true;
    },
    abort() {
      record.destroyed = true;
    },
  });
  return record;
}

export const streamSinks = { 'a Node stream': nodeSink, 'a web stream': webSink };
export const allSinks = { 'a callback': callbackSink, ...streamSinks };

/** Starts a render into a callback. Returns the sink's record, with the render's promise as `done`. */
export function startRender(protocol, state, options) {
  const record = callbackSink();
  record.done = render(protocol, state, record.sink, options);
  return record;
}

/** Streams a page to its end, and resolves with the sink's record. */
export async function streamed(protocol, state, options) {
  const record = startRender(protocol, state, options);
  await record.done;
  return record;
}
