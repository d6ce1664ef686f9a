// Between strings and bytes.
import { isAscii, isUtf8 } from 'node:buffer';
import { quoted } from '../../../../api/text/names.ts';
import type { Scalar } from '../../../schema/data-type.ts';
import { type Expression, strict } from '../expression.ts';
import { fail, unsupported } from '../faults.ts';
import { BIGINT, BINARY, STRING } from '../types.ts';
import { binaryOf, bytesOf } from '../values.ts';
import { argumentsAs, type Call, plain, type SparkFunction, scalar } from './define.ts';

interface Charset {
  /** The characters that it cannot hold. */
  lacks?: RegExp;
  encode(text: string): Buffer;
  /** Undefined if the bytes are not of this charset. */
  decode(bytes: Buffer): string | undefined;
}

function fromUtf16(bytes: Buffer, isBigEndian: boolean): string | undefined {
  if (bytes.length % 2) return undefined;
  const text = (isBigEndian ? bytes.swap16() : bytes).toString('utf16le');
  return text.isWellFormed() ? text : undefined;
}

const bigEndian = (text: string): Buffer => Buffer.from(text, 'utf16le').swap16();

const CHARSETS: Record<string, Charset> = {
  'UTF-8': { encode: (text) => Buffer.from(text), decode: (bytes) => (isUtf8(bytes) ? bytes.toString() : undefined) },
  'US-ASCII': {
    lacks: /\P{ASCII}/gu,
    encode: bytesOf,
    decode: (bytes) => (isAscii(bytes) ? binaryOf(bytes) : undefined),
  },
  'ISO-8859-1': { lacks: /[\u0100-\u{10ffff}]/gu, encode: bytesOf, decode: binaryOf },
  'UTF-16BE': { encode: bigEndian, decode: (bytes) => fromUtf16(bytes, true) },
  'UTF-16LE': { encode: (text) => Buffer.from(text, 'utf16le'), decode: (bytes) => fromUtf16(bytes, false) },
  'UTF-16': {
    encode: (text) => bigEndian(text && `\ufeff${text}`),
    decode: (bytes) => fromUtf16(bytes, bytes[0] !== 0xff || bytes[1] !== 0xfe)?.replace(/^\ufeff/, ''),
  },
};

const charsetOf = (name: string): Charset => CHARSETS[name.toUpperCase()] ?? unsupported(`the charset ${quoted(name)}`);

const encode = (call: Call): Expression =>
  strict(call, BINARY, argumentsAs(call, [STRING]), (text: string, name: string) => {
    const { lacks, encode } = charsetOf(name);
    const held = lacks ? text.replace(lacks, '?') : text;
    if (held !== text && call.session.version === '4')
      fail('MALFORMED_CHARACTER_CODING', `${name} cannot hold ${quoted(text)}.`);
    return binaryOf(encode(held));
  });

function decode(call: Call): Expression {
  if (call.args.length > 2) unsupported('decode with values to search for; use CASE');
  return strict(call, STRING, argumentsAs(call, [BINARY, STRING]), (binary: string, name: string) => {
    const text = charsetOf(name).decode(bytesOf(binary));
    if (text !== undefined) return text;
    if (call.session.version === '4') fail('MALFORMED_CHARACTER_CODING', `The bytes are not ${name}.`);
    return unsupported(`decoding bytes that are not ${name}`);
  });
}

const base64 = (binary: string): string =>
  bytesOf(binary)
    .toString('base64')
    .replace(/.{76}(?!$)/g, '$&\r\n');

/** Characters outside the alphabet are passed over. Padding may be left out, but must be right if it is there. */
function unbase64(text: string): string {
  const end = text.includes('=') ? text.indexOf('=') : text.length;
  const [digits, rest] = [text.slice(0, end).replace(/[^a-z\d+/]/gi, ''), text.slice(end)];
  const spare = digits.length % 4;
  if (spare === 1 || /[a-z\d+/]/i.test(rest) || (rest !== '' && spare !== 3 && !(spare === 2 && rest[1] === '=')))
    fail('java.lang.IllegalArgumentException', `${quoted(text)} does not end as Base64 does.`);
  return binaryOf(Buffer.from(digits, 'base64'));
}

function hex(call: Call): Expression {
  const args = argumentsAs(call, [[BIGINT, BINARY, STRING]]);
  const encoding = args[0].type.kind === 'binary' ? 'latin1' : 'utf8';
  return strict(call, STRING, args, (value: Scalar | string) =>
    (typeof value === 'string'
      ? Buffer.from(value, encoding).toString('hex')
      : BigInt.asUintN(64, BigInt(value)).toString(16)
    ).toUpperCase(),
  );
}

const unhex = (text: string): string | null =>
  /[^\da-f]/i.test(text) ? null : binaryOf(Buffer.from(text.length % 2 ? `0${text}` : text, 'hex'));

const urlEncode = (text: string): string =>
  text
    .replace(/[^\w.* -]+/g, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'))
    .replaceAll(' ', '+');

function urlDecode(text: string): string {
  if (/%(?:[+-]|.?\P{ASCII})/u.test(text)) unsupported('a sign or a character beyond ASCII after % in a URL');
  if (/%(?![\da-f]{2})/i.test(text)) fail('CANNOT_DECODE_URL', `${quoted(text)} has a % without two hex digits.`);
  return text
    .replaceAll('+', ' ')
    .replace(
      /(?:%..)+/g,
      (run) =>
        CHARSETS['UTF-8'].decode(Buffer.from(run.replaceAll('%', ''), 'hex')) ??
        unsupported('escapes in a URL that are not UTF-8'),
    );
}

export const ENCODINGS: SparkFunction[] = [
  scalar('encode(str, charset)', 'Its bytes in US-ASCII, ISO-8859-1, UTF-8 or a form of UTF-16.', encode),
  scalar('decode(bin, charset, ...)', 'The string that the bytes are in one of those charsets.', decode),
  scalar('base64(bin)', 'In Base64, in lines of 76 characters.', plain([BINARY], STRING, base64)),
  scalar('unbase64(str)', 'The bytes that Base64 stands for.', plain([STRING], BINARY, unbase64)),
  scalar('hex(expr)', 'A whole number, or the bytes of a string or binary, in hexadecimal.', hex),
  scalar('unhex(str)', 'The bytes that hexadecimal stands for, or null.', plain([STRING], BINARY, unhex)),
  scalar('url_encode(str)', 'Escaped as in a web form.', plain([STRING], STRING, urlEncode)),
  scalar('url_decode(str)', "With a web form's escapes undone.", plain([STRING], STRING, urlDecode)),
];
