const quotedAll = (text) => text.split('; ').map((each) => `'${each}'`);

export const choices = {
  charset: quotedAll('utf-8; UTF-8; US-ASCII; iso-8859-1; UTF-16; UTF-16BE; UTF-16LE'),
  base: [...quotedAll('QQ==; QQ=; QUI=; QUJD=; QQ==QQ; Q U\\nI; QUI==!; -_QQ'), 's', 'digits'],
  url: [...quotedAll('a+b%20c; %C3%a9%2B; %4; %zz; ~*!()'), 's'],
  layout: quotedAll('#,##0.00; #.##; 000.0#; #; #.00; ##,##; 0,000; ; #,###.#'),
  tie: ['0.125D', '0.375D', '2.5D', '1.005D', '0.15D', '0.45D', '-0.001D', '0.5', '-0.004', '0.05D', '1E23', '0.5D'],
  format: ['format_string', 'printf'],
  ofText: quotedAll('%s; %6s|; %-6s|; %.2s; %S; %b; %s%%%n; %1$s %1$s; %s %s; %d'),
  ofInt: quotedAll('%d; %5d; %-5d|; %05d; %+d; %,d; % d; %,012d; %x; %04X; %o; %f'),
  ofDouble: quotedAll('%f; %.2f; %.0f; %10.1f; %,.2f; %+09.3f; %-8.1f|; %.20f; %s'),
  toNumber: ['to_number', 'try_to_number'],
  digitsFormat: [...quotedAll('999; S9.9; 000; 9,999,999,999; 99MI; 9x; '), 'u'],
};

export const templates = {
  string: [
    'base64($binary)',
    'base64(repeat(s, 19))',
    'hex($any)',
    'hex($scalar)',
    'decode($binary, #charset)',
    'decode(encode(s, #charset), #charset)',
    'url_encode($string)',
    'url_encode(#url)',
    'url_decode(#url)',
    'format_number($number, #small)',
    'format_number($double!, #small)',
    'format_number(#tie, j)',
    'format_number($number, #layout)',
    'format_number($decimal!, #layout)',
    '#format(#ofText, $scalar)',
    '#format(#ofInt, $int)',
    '#format(#ofDouble, $double)',
    "format_string('%2$s-%s-%s', $string!, $number!)",
    'printf($string)',
  ],
  binary: ['encode($string, #charset)', 'unbase64(#base)', 'unhex($string)'],
  decimal: ['#toNumber(digits, #digitsFormat)', "#toNumber($string, '99')"],
};
