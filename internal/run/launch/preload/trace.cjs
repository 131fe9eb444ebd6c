// Tells tcsig of each HMAC and of the hashes that went into it. Keys leave only as fingerprints.
'use strict';

const crypto = require('node:crypto');
const fs = require('node:fs');

const { TCSIG_TRACE: pipePath = '', TCSIG_TRACE_SALT: salt = '' } = process.env;
const maxText = 1 << 20;
const maxKept = 16 << 20;
const maxHashes = 256;
// With its label, a frame is small enough to be written to a pipe in one piece.
const frame = process.platform === 'linux' ? 4000 : 480;

/**
 * What has been fed to a hash: its first bytes, its size and where from.
 * @typedef {{parts: Buffer[], size: number, where?: Error, key?: Buffer, twin?: crypto.Hmac}} Text
 */

/** @type {WeakMap<object, Text>} */
const texts = new WeakMap();
/** @type {{digest: Buffer, text: Text}[]} */
const hashes = [];
let kept = 0;
let observing = false;

/**
 * Has observe look at each call of a method that succeeds. What it does, and
 * any failure of it, is hidden from the program and from the other observers.
 * @param {any} owner
 * @param {string} name
 * @param {(self: any, args: any[], result: any) => void} observe
 * @param {boolean} [before] look before the call, since it uses the object up
 */
function watch(owner, name, observe, before) {
  const real = owner[name];
  if (typeof real !== 'function') return;
  /** @type {typeof observe} */
  const look = (self, args, result) => {
    if (observing) return;
    observing = true;
    try {
      observe(self, args, result);
    } catch {
      texts.delete(self);
    }
    observing = false;
  };
  owner[name] = new Proxy(real, {
    apply(target, self, args) {
      if (before) look(self, args, undefined);
      const result = Reflect.apply(target, self, args);
      if (!before) look(self, args, result);
      return result;
    },
  });
}

/**
 * @param {any} data
 * @param {any} [encoding]
 */
function bytesOf(data, encoding) {
  if (typeof data === 'string') return Buffer.from(data, Buffer.isEncoding(encoding) ? encoding : 'utf8');
  if (data instanceof crypto.KeyObject) return /** @type {Buffer} */ (data.export());
  return ArrayBuffer.isView(data) ? Buffer.from(data.buffer, data.byteOffset, data.byteLength) : Buffer.from(data);
}

/**
 * @param {Text | undefined} text
 * @param {Buffer} data
 */
function feed(text, data) {
  if (!text) return;
  if (text.size < maxText) text.parts.push(Buffer.from(data.subarray(0, maxText - text.size)));
  if (text.size === 0) {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 24;
    text.where = new Error(); // its stack is only formatted when it is read
    Error.stackTraceLimit = limit;
  }
  text.size += data.length;
  text.twin?.update(data);
}

/**
 * Returns the nearest line of the user's own code, or else of a package.
 * @param {Error | undefined} where
 */
function sourceOf(where) {
  const places = [...String(where?.stack).matchAll(/^\s+at (?:async )?(?:[^(\n]*\()?(.+:\d+):\d+\)?$/gm)]
    .map(([, place]) => place.startsWith('file://') ? decodeURIComponent(place.slice('file://'.length)) : place)
    .filter((place) => !place.startsWith('node:') && !place.startsWith(__dirname));
  return places.find((place) => !place.includes('node_modules')) ?? places[0] ?? '';
}

/**
 * @param {Buffer} digest
 * @param {Text} text
 */
function remember(digest, text) {
  hashes.push({ digest, text });
  for (kept += Math.min(text.size, maxText); hashes.length > maxHashes || kept > maxKept; hashes.shift()) {
    kept -= Math.min(hashes[0].text.size, maxText);
  }
}

/**
 * Describes a text, with the recent hashes whose digests stand near its end, and theirs in turn.
 * @param {Buffer} digest
 * @param {Text} text
 * @param {number} depth
 * @returns {object}
 */
function fields(digest, text, depth) {
  const data = Buffer.concat(text.parts);
  const tail = data.subarray(-1024).toString('latin1');
  const lower = tail.toLowerCase();
  const found = new Map((depth && tail.length >= 16 ? hashes : [])
    .filter((h) => lower.includes(h.digest.toString('hex')) || tail.includes(h.digest.toString('latin1')) || tail.includes(h.digest.toString('base64')))
    .map((h) => [h.digest.toString('hex'), h]));
  return {
    digest: digest.toString('base64'), text: data.toString('base64'), size: text.size, source: sourceOf(text.where),
    hashes: [...found.values()].slice(0, 4).map((h) => fields(h.digest, h.text, depth - 1)),
  };
}

const { createHash, createHmac, randomBytes } = crypto;

/** @param {string} data one byte to a character */
const fingerprint = (data) => createHash('sha256').update(salt + data, 'latin1').digest('hex').slice(0, 32);

/**
 * Gives a key's shape, and marks by which tcsig can hide it where it turns up in a text.
 * @param {Buffer} bytes
 */
function describe(bytes) {
  const key = bytes.toString('latin1');
  const core = key.replace(/^TC3/, '');
  const bare = Buffer.from(core.replace(/^[ \t\r\n"']+|[ \t\r\n"']+$/g, ''), 'latin1');
  const forms = bare.length < 6 || bare.length > 256 ? [] : [bare.toString('latin1'), bare.toString('hex'), bare.toString('base64').replace(/=+$/, '')];
  const marks = forms
    .map((form) => form.replace(/[A-Z]/g, (letter) => letter.toLowerCase()))
    .map((form) => ({ size: form.length, sum: Buffer.from(form, 'latin1').reduce((sum, byte) => sum + byte, 0), print: fingerprint(form) }));
  return {
    print: fingerprint(key), prefix: key.slice(0, key.length - core.length), size: bare.length,
    padded: bare.length !== core.length, is_text: bare.every((byte) => byte >= 32 && byte < 127), is_id: /^[AI]KID/.test(bare.toString('latin1')), marks,
  };
}

/** @param {Text | undefined} text */
function report(text) {
  if (!text?.twin || !text.key) return;
  const line = Buffer.from(JSON.stringify({ ...fields(text.twin.digest(), text, 3), key: describe(text.key) }));
  const label = randomBytes(6).toString('hex');
  fs.closeSync(fs.openSync(pipePath, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK)); // fails at once if tcsig has gone
  const pipe = fs.openSync(pipePath, fs.constants.O_WRONLY);
  try {
    for (let start = 0; start < line.length; start += frame) {
      const mark = start + frame < line.length ? '+' : '.';
      fs.writeSync(pipe, Buffer.concat([Buffer.from(label + mark), line.subarray(start, start + frame), Buffer.from('\n')]));
    }
  } finally {
    fs.closeSync(pipe);
  }
}

watch(crypto, 'createHash', (_, [name], hash) => {
  if (/^(rsa-)?(sha-?256|sha-?1|md5)$/i.test(name)) texts.set(hash, { parts: [], size: 0 });
});
watch(crypto, 'createHmac', (_, [name, key, options], hmac) => {
  texts.set(hmac, { parts: [], size: 0, key: Buffer.from(bytesOf(key, options?.encoding)), twin: createHmac(name, key, options) });
});
watch(crypto, 'hash', (_, [name, data]) => {
  /** @type {Text} */
  const text = { parts: [], size: 0 };
  feed(text, bytesOf(data));
  remember(createHash(name).update(data).digest(), text);
});

const hashPrototype = crypto.Hash.prototype;
const hmacPrototype = crypto.Hmac.prototype;
for (const method of ['update', '_transform']) {
  for (const prototype of [hashPrototype, hmacPrototype]) {
    watch(prototype, method, (self, [data, encoding]) => texts.has(self) && feed(texts.get(self), bytesOf(data, encoding)));
  }
}
for (const method of ['digest', '_flush']) {
  watch(hashPrototype, method, (self) => {
    const text = texts.get(self);
    if (text) remember(self.copy().digest(), text);
    texts.delete(self);
  }, true);
  watch(hmacPrototype, method, (self) => {
    report(texts.get(self));
    texts.delete(self);
  }, true);
}
watch(hashPrototype, 'copy', (self, _, copy) => {
  const text = texts.get(self);
  if (text) texts.set(copy, { ...text, parts: [...text.parts] });
});
