const raw = (text) => text.split('; ').map((each) => (each.includes("'") ? `"${each}"` : `r'${each}'`));

const ODD = raw(
  [
    String.raw`{"a":["é😀\u001f/\n",1.50,-0,1e400,12345678901234567890123,0.1234567890123456789]}`,
    '{"a":null,"a":2,"a":3,"b":"x"}; {"a":1} x; {"a":1,"b":; {"a":NaN}; {"a":"x\ty"}; null; 5; "a"; [1,2; [[1,2],[3]]',
    "{'a':'b'}; []; [null,{}]",
    '[{"a":"x"},{"b":1}]; {"a":[{"c":1},{"c":"y"}],"b":2}; {"a":[1,"x"],"b":2}; {"a":{"c":"x","d":1},"b":2}; {"a":"","b":1.0}',
  ].join('; '),
);

export const choices = {
  json: ['json', 'json', '#odd'],
  odd: ODD,
  path: raw(
    "$; $.a; $.a; $.b.c; $.a[2]; $.a[2].c; $[0]; $[*]; $[*].a; $.a[*]; $.a[*].c; $[1][*]; $['a b']; $.a b; $.a.c[1]; a; $.; $[-1]",
  ),
  schema: raw(
    'a int, b string; a string, b boolean; A int; a double, b struct<c:string>; a array<int>, b int; a array<string>; a struct<c:int,d:int>, b int; a decimal(3,1); a map<string,array<double>>; array<int>; array<string>; array<struct<a:bigint>>; map<string,string>; map<string,int>; struct<a:tinyint>; int; map<int,int>',
  ),
  time: ['date', 'timestamp', 'timestamp_ntz'],
  held: ['stamp', 'ts', 'i', 'd', 'digits'],
  leaf: ['wide', 'ts', 'ntz', 'f', 'bin', 's', "interval '1' day", '0.00000012', "timestamp '1850-01-01'", 'null'],
};

export const templates = {
  string: [
    'get_json_object(json, #path)',
    'get_json_object(#odd, #path)',
    "get_json_object(#odd, '$')",
    "get_json_object(#odd, '$.a')",
    'get_json_object($any, $string)',
    'to_json($any)',
    "to_json(named_struct('p', $any, 'q', #leaf))",
    'to_json(array(#leaf))',
    'to_json(map(j, $any))',
  ],
  int: ['json_array_length(#json)'],
  array: ['json_object_keys(#json)'],
  other: [
    'from_json(json, #schema)',
    'from_json(#odd, #schema)',
    'from_json(#json, #schema)',
    "from_json(to_json(named_struct('a', #held)), 'a #time')",
    "from_json($any, 'a int')",
    'from_json(json, $scalar)',
    'json_array_length($any)',
    'json_object_keys($any)',
  ],
};
