/** A template takes `$` and `#` before a word for its own, so none of these has a word of its kinds there. */
const raw = (text) =>
  text
    .trim()
    .split(/\s+/)
    .map((each) => `r'${each}'`);

const PLAIN = raw(String.raw`
  a b+ ^a c$ . .* x* \s+ \S \w+ \W \d{2,} [a-c]+? [^a-z] []a] [a-] [\w.-]+@ [\D] [^\S\n] [a-z&&[^b]] [^a[b-d]] \h \v
  (?i)HELLO (?i)[ä-öA-C] (?i:A)b (?i)a(?-i)B (?s).+ (?m)^. (?m).$ (?m)$ (?m)^ $ ^ \Z \z \A. \b \b\w \B. \Q.\E \Qa.b a\Q\E+
  \p{Alpha}+ \p{Punct} \P{Alnum} \p{L}+ \pL \p{Lu} \p{IsLatin} \x61 \x{1F600} \u00df \0141 \t \cI 😀 [😀x] a|bc| a{2} a}
  (?<=a). (?<!b)c (?<=a|bc). .(?=c) a(?!b) a++b .*+c (?>a|ab)c (?:ab|c)+ (?:a*)* (?:|a)? ,`);
const GROUPED = raw(String.raw`
  (a)(b)? (\w+)\s(\w+) (x)|(b) (.)\1 (abc)\1 (?<n>b)(c) (?<n>.)\k<n> ^(.*?)(c|$) (\w)+ (a|b)+(c) ([^,]*),([^,]*) (\d+)(%)?
  ((a)|b)+ (a*)?(b) (?=(a))a (.)(?<=b)(.) ^\s*(.*?)\s*$ (a?+)(b) () (\w+?)\b(.)`);
const BAD = raw(String.raw`( a) [a * a** a{ a{2,1} \y [z-a] (?z) (?<1>a) a\x {a} (?P<n>a) [] [\1]`);

export const choices = {
  text: ['s', 's', 's', '$string', "'abc\\r\\nab\\n'", "'aab é_1\\u2028aa\\u00a0b\\r'"],
  regex: [...PLAIN, ...GROUPED],
  grouped: GROUPED,
  bad: [...BAD, 'u', 's'],
  replacement: [...raw(String.raw`- <$0> $1 $2$1 $10 \$1 \\ \n`), "''", "'$'", "'\\\\'", `'$\{n}'`, 'u'],
  like: [
    ...raw(String.raw`% _ a% %c %b%c _x_ a_c% %\%% %\_o% ABC %%a%% one%e %i_ abc%abc`),
    "''",

    'u',
    's',
  ],
  // These are tried only on a constant, since the rows of `t` are worked out without generated code, which fails sooner.
  badLike: ["'a\\\\'", "'a\\\\b'"],
  escaped: [
    "'%!%!_%' escape '!'",
    "'%aa%' escape 'a'",
    "'%\\\\%' escape '/'",
    "'100%%%_off' escape '%'",
    "'aBBc' escape 'B'",
  ],
  operator: ['like', 'ilike', 'not like', 'not ilike'],
  rlike: ['rlike', 'regexp', 'regexp_like'],
  extract: ['regexp_extract', 'regexp_extract_all'],
  other: ['regexp_count', 'regexp_substr', 'regexp_instr', 'regexp_extract', 'split'],
  group: ['0', '1', '1', '2', '2', '3', '-1', 'j'],
  pairs: ['s', "'a:1,b:2'", "'a:1:2,b,,c:'", "'a:1,a:2'", "'a=1; b=2'"],
};

export const templates = {
  boolean: [
    's #operator #like',
    '$string #operator #like',
    's #operator #escaped',
    's #operator any (#like, #like)',
    'like($string, $string)',
    "ilike(s, #like, '!')",
    '#text rlike #regex',
    '#rlike(#text, #regex)',
  ],
  string: [
    'regexp_extract(#text, #grouped)',
    'regexp_extract(#text, #grouped, #group)',
    "regexp_replace(#text, #regex, '<$0>')",
    "regexp_replace(s, #regex, '')",
    'regexp_replace(#text, #grouped, #replacement)',
    "regexp_replace(#text, #regex, '-', #small)",
    'regexp_substr(#text, #regex)',
  ],
  int: ['regexp_count(#text, #regex)', 'regexp_instr(#text, #regex)', 'regexp_instr(#text, #grouped, #group)'],
  array: [
    'regexp_extract_all(#text, #regex, 0)',
    'regexp_extract_all(#text, #grouped, #group)',
    'split(#text, #regex)',
    'split(#text, #regex, #small)',
    'split($string, $string, #small)',
    "split(#text, '', #small)",
  ],
  // After a repeated key Spark's next row starts with the entries left over, so no row before the last may have one.
  map: ['str_to_map(#pairs)', "str_to_map(#pairs, '[;,] ?', '[=:]')", "str_to_map($any, '\\n', u)"],
  other: [
    '#other(#text, #bad)',
    "'a' rlike #bad",
    "'a' #operator #badLike",
    "regexp_replace(s, #bad, '')",
    '#extract($any, $any)',
  ],
};
