export const choices = {
  bytes: ['s', 'bin', '$binary', '$string'],
  bits: ['0', '224', '256', '384', '512', '1', 'j', "'256'"],
  hash: ['hash', 'xxhash64'],
  edge: [
    '-0D',
    '-0F',
    "interval '14' month",
    "interval '-1' day",
    'repeat(s, 9)',
    'array(rec, rec)',
    '128::decimal(19,0)',
    '-128::decimal(18,0)',
    'null',
  ],
};

export const templates = {
  string: ['md5(#bytes)', 'sha1(#bytes)', 'sha(#bytes)', 'sha2(#bytes, #bits)'],
  int: [
    'crc32(#bytes)',
    '#hash($any)',
    '#hash(#edge, #edge)',
    'hash($scalar, $number, $any)',
    'xxhash64($scalar, $number, $any)',
    '#hash(ty, sm, i, big, f, x, money, wide, whole, s, b, d, ts, ntz, bin, ints, words, reals, rec)',
  ],
};
