// Mappings, each with requests around its edges. A request is `[line, body, headers]`.
const OK = { status: 200, body: 'ok' }
const json = JSON.stringify

const filesOf = (mapping, others = {}) => ({ 'mappings/case.json': json(mapping), ...others })
const stub = (request, requests, response: object = OK) => ({ files: filesOf({ request, response }), requests })
const gets = (...targets) => targets.map((target) => [`GET ${target}`])
const posts = (...bodies) => bodies.map((body) => ['POST /b', typeof body === 'string' ? body : json(body)])
const headed = (name, ...values) => values.map((value) => ['GET /h', undefined, { [name]: value }])
const body = (patterns, ...bodies) =>
  stub({ method: 'POST', url: '/b', bodyPatterns: [patterns].flat() }, posts(...bodies))
const path = (expression, ...bodies) => body({ matchesJsonPath: expression }, ...bodies)
const xPath = (expression, ...bodies) => body({ matchesXPath: expression }, ...bodies)
const query = (pattern) =>
  stub(
    { urlPath: '/q', queryParameters: { a: pattern } },
    gets(
      '/q',
      '/q?a',
      '/q?a=',
      '/q?a=x',
      '/q?a=X',
      '/q?a=xy',
      '/q?a=y&a=x',
      '/q?a=x&a=y&a=z',
      '/q?a=x+y',
      '/q?a=x%0Ay',
      '/q?A=x',
    ),
  )
const part = (disposition, content, type = '') =>
  `--B\r\nContent-Disposition: form-data; ${disposition}\r\n${type && `Content-Type: ${type}\r\n`}\r\n${content}\r\n`
const multipart = (...parts) => [
  'POST /b',
  `${parts.join('')}--B--\r\n`,
  { 'Content-Type': 'multipart/form-data; boundary=B' },
]
const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' }
const A_VALUES = [1, 1.5, '1', '1.0', 2, 'x', '', true, 'true', null, [], [1], ['x', 'y'], {}, { b: 1 }].map((a) => ({
  a,
}))
const A_BODIES = [...A_VALUES, '{"a":1.0}', '{"a":1.50}', '{"a":1e0}', {}, [], [{ a: 1 }], [{ b: 1 }, { a: 'x' }], '']
const NESTED = [
  { l: [{ k: 1 }, { k: 2 }] },
  { l: [{ k: 2 }] },
  { l: { k: 1 } },
  { l: { m: { k: 1 } } },
  { l: [[{ k: 1 }]] },
  { l: [1, 2] },
  { l: [] },
  { l: 1 },
  { k: 1 },
]
const XML = [
  '<a><b k="1">x</b><b>y</b><c>1</c></a>',
  '<a><c>1</c><b k="1">x</b><b>y</b></a>',
  '<a><b>y</b><b k="1">x</b><c>1</c></a>',
  '<?xml version="1.0"?>\n<a>\n  <b k="1">x</b>\n  <!-- note -->\n  <b>y</b><c>1</c>\n</a>',
  '<a><b k="1"> x </b><b>y</b><c>1</c></a>',
  '<a><b k="2"/></a>',
  '<a><d><b>x</b></d></a>',
  '<a xmlns="urn:n"><b k="1">x</b><b>y</b><c>1</c></a>',
  '<n:a xmlns:n="urn:n"><n:b k="1">x</n:b><n:b>y</n:b><n:c>1</n:c></n:a>',
  '<m:a xmlns:m="urn:n"><m:b>x</m:b></m:a>',
  '<n:a xmlns:n="urn:other"><n:b>x</n:b></n:a>',
  '<a><b>x</a>',
  '{}',
]
const ARRAYS = [[1, 2], [2, 1], [1, 2, 3], [3, 1, 2], [1, 3, 2], [1], [1, 1], [1, 2, 2]].map((l) => ({ l }))
const OBJECTS = [...ARRAYS, { l: [1, 2], more: 1 }, '{"l":[1.0,2.00]}', { l: ['1', '2'] }, 'not JSON']

export const MATCHING = {
  url: stub({ method: 'GET', url: '/a?x=1&y=2' }, gets('/a?y=2&x=1', '/a?x=%31&y=2', '/%61?x=1&y=2')),
  'url with escapes': stub(
    { url: '/a%20b/%c3%a9/x%2Fy?q=a%20b' },
    gets('/a%20b/%C3%A9/x%2Fy?q=a%20b', '/a%20b/%c3%a9/x%2Fy?q=a+b'),
  ),
  urlPath: stub({ method: 'ANY', urlPath: '/a/b' }, [...gets('/a/b?z', '/a/%62', '/a/b;v=1'), ['DELETE /a/b']]),
  urlPattern: stub(
    { urlPattern: '/u/[0-9]+\\?page=\\d+' },
    gets('/u/1?page=2', '/u/1', '/u/x?page=2', '/u/1?page=2&a=1'),
  ),
  'urlPattern with literals in the query': stub(
    { urlPattern: '/u.*kind=big' },
    gets('/u?kind=big', '/u/v?a&kind=big', '/v?kind=big'),
  ),
  'urlPattern with alternatives': stub({ urlPattern: '/one|/twos?' }, gets('/one', '/two', '/twos', '/one?a')),
  urlPathPattern: stub({ urlPathPattern: '/p/[a-z]+' }, gets('/p/a?x=1', '/p/a/b', '/p/%61', '/x/p/a')),
  'urlPathPattern without a slash': { ...stub({ urlPathPattern: 'p/[a-z]+' }, gets('/p/a')), hasNoExample: true },
  urlPathTemplate: stub(
    { urlPathTemplate: '/c/{id}/a/{kind}', pathParameters: { id: { matches: '\\d+' }, kind: { equalTo: 'x%20y' } } },
    gets('/c/%31/a/x%20y', '/c/x/a/x%20y', '/c/1/a/z', '/c/1/a'),
  ),
  'any URL': stub({ method: 'PUT' }, [['PUT /x/y?z'], ['GET /x']]),
  equalTo: query({ equalTo: 'x' }),
  'equalTo nothing': query({ equalTo: '' }),
  caseInsensitive: query({ equalTo: 'x', caseInsensitive: true }),
  contains: query({ contains: 'x' }),
  doesNotContain: query({ doesNotContain: 'x' }),
  matches: query({ matches: 'x.*' }),
  doesNotMatch: query({ doesNotMatch: 'x.' }),
  absent: query({ absent: true }),
  not: query({ not: { equalTo: 'x' } }),
  and: query({ and: [{ contains: 'x' }, { contains: 'y' }] }),
  or: query({ or: [{ equalTo: 'X' }, { absent: true }] }),
  hasExactly: query({ hasExactly: [{ equalTo: 'x' }, { equalTo: 'y' }] }),
  includes: query({ includes: [{ equalTo: 'x' }, { equalTo: 'y' }] }),
  header: stub({ url: '/h', headers: { 'X-A': { equalTo: 'a, b' } } }, headed('x-a', 'a,b', 'a', 'b, a', 'A, B')),
  'header item': stub({ url: '/h', headers: { Accept: { equalTo: 'a/b' } } }, headed('Accept', 'a/b, c/d', 'a/b;q=1')),
  'absent header': stub({ url: '/h', headers: { 'X-A': { absent: true } } }, headed('X-A', 'a')),
  cookie: stub(
    { url: '/h', cookies: { s: { matches: '\\d+' } } },
    headed('Cookie', 'a=1; s=2', 's=x', 'as=1', 's="3"', 's=x; s=1', 'S=1'),
  ),
  credentials: stub(
    { url: '/h', basicAuthCredentials: { username: 'u', password: 'p' } },
    headed('Authorization', 'Basic dTpw', 'Basic dTpx', 'basic dTpw', 'Bearer dTpw'),
  ),
  form: stub({ method: 'POST', url: '/b', formParameters: { a: { equalTo: 'x y' } } }, [
    ...['a=x+y', 'b=1&a=x%20y', 'a=x', 'b=1'].map((text) => ['POST /b', text, FORM]),
    ['POST /b', 'a=x+y'],
  ]),
  'body equalTo': body({ equalTo: 'a b' }, 'a b\n', 'a  b'),
  'empty body': { ...body({ equalTo: '' }, '', 'a'), hasNoExample: true },
  'body regex': body({ matches: '.*b.*' }, 'a\nb\nc', 'a', ''),
  'any body': body({ matches: '.*' }, '', 'a'),
  'absent body': body({ absent: true }, '', 'a'),
  'several patterns': body([{ contains: 'a' }, { contains: 'b' }, { doesNotContain: 'c' }], 'ab', 'a', 'abc'),
  binaryEqualTo: body({ binaryEqualTo: 'AQID' }, '\x01\x02\x03', '\x01\x02'),
  equalToJson: body({ equalToJson: '{"l": [1, 2]}' }, ...OBJECTS),
  ignoreArrayOrder: body({ equalToJson: { l: [1, 2] }, ignoreArrayOrder: true }, ...OBJECTS),
  ignoreExtraElements: body({ equalToJson: { l: [1, 2] }, ignoreExtraElements: true }, ...OBJECTS),
  'both options': body({ equalToJson: { l: [1, 2] }, ignoreExtraElements: true, ignoreArrayOrder: true }, ...OBJECTS),
  'items that compete': body(
    { equalToJson: [{ a: 1 }, { a: 1, b: 2 }], ignoreExtraElements: true, ignoreArrayOrder: true },
    [{ a: 1, b: 2 }, { a: 1 }],
    [{ a: 1, b: 2 }, { a: 2 }],
  ),
  ...Object.fromEntries(
    ['any-string}', 'any-number}', 'any-boolean}', 'ignore}', 'ignore-element}', 'regex}[a-z1]'].map((name) => [
      `placeholder ${name}`,
      body({ equalToJson: { a: `\${json-unit.${name}` } }, ...A_BODIES),
    ]),
  ),
  ...Object.fromEntries(
    [
      '$.a',
      '$..a',
      '$.a[0]',
      '$.a[*]',
      '$[?(@.a)]',
      '$[?(!@.a)]',
      "$[?(@.['a'] == 1)]",
      "$[?(@.a == '1')]",
      '$[?(@.a == 1.5)]',
      '$[?(@.a == true)]',
      '$[?(@.a == null)]',
      "$[?(@.a != 'x')]",
      '$[?(@.a > 1)]',
      '$[?(@.a =~ /[0-9]/)]',
      '$[?(@.a =~ /1\\.[05]/)]',
      '$[?(@.a =~ /X*/i)]',
      '$[?(@.a =~ /(true|false)/)]',
      "$[?(@.a in ['x', 2])]",
      "$[?(@.a == 'x' || @.a == 2)]",
      '$[?(@.a.size() >= 1 && @.a.size() <= 1)]',
      '$[?(@.a.size() <= 3)]',
      "$.['a'][?(@ == 'x')]",
      '$[*][?(@.a == 1)]',
    ].map((expression) => [expression, path(expression, ...A_BODIES)]),
  ),
  ...Object.fromEntries(
    [
      "$.['l'][*][?(@.['k'] == 1)]",
      '$.l[?(@.k == 1)]',
      '$.l[*].k',
      '$.l[-1].k',
      '$..[?(@.k == 1)]',
      '$.l[*][?(@ == 1)]',
      '$.l[?(@ == 1)]',
    ].map((expression) => [expression, path(expression, ...NESTED)]),
  ),
  'JSONPath with equalTo': path({ expression: '$.a', equalTo: '1' }, ...A_BODIES),
  'JSONPath with contains': path(
    { expression: '$..a', contains: 'x' },
    ...NESTED,
    { a: 'xy' },
    { b: { a: 'x' } },
    { a: 'y' },
  ),
  'JSONPath with absent': path({ expression: '$.a', absent: true }, ...A_BODIES),
  'JSONPath with doesNotMatch': path({ expression: '$.a', doesNotMatch: 'x' }, ...A_BODIES),
  'JSONPath with equalToJson': path({ expression: '$.a', equalToJson: '{"b":1}' }, ...A_BODIES),
  equalToXml: body({ equalToXml: XML[0] }, ...XML),
  'equalToXml in a namespace': body({ equalToXml: XML[7] }, ...XML),
  ...Object.fromEntries(
    [
      '/a/b',
      '//b',
      "/a/b[@k='1']",
      "/a[c='1']",
      "//b[text()='y']",
      '/a/*/b',
      "/*[local-name()='a']/*[local-name()='b']",
      '//a/b',
      '//*/b',
    ].map((expression) => [expression, xPath(expression, ...XML)]),
  ),
  'XPath text': xPath({ expression: '/a/b/text()', equalTo: 'x' }, ...XML),
  'XPath position': xPath({ expression: '/a/b[2]/text()', matches: '[y]' }, ...XML),
  'XPath attribute': xPath({ expression: '/a/b/@k', equalTo: '1' }, ...XML),
  'XPath with absent': { ...xPath({ expression: '/a/c', absent: true }, ...XML), hasNoExample: true },
  'XPath with equalToXml': xPath({ expression: '//b', equalToXml: '<b>y</b>' }, ...XML.slice(0, 7)),
  'XPath with a namespace test': body(
    { matchesXPath: "/*[local-name()='a' and namespace-uri()='urn:n']", xPathNamespaces: { p: 'urn:n' } },
    ...XML,
  ),
  xPathNamespaces: body({ matchesXPath: '/p:a/p:b', xPathNamespaces: { p: 'urn:n' } }, ...XML),
  ...Object.fromEntries(
    ['ANY', 'ALL'].map((matchingType) => [
      `${matchingType} parts`,
      stub(
        {
          method: 'POST',
          url: '/b',
          multipartPatterns: [
            {
              matchingType,
              headers: { 'Content-Disposition': { contains: 'name="f"' } },
              bodyPatterns: [{ equalTo: 'x' }],
            },
          ],
        },
        [
          multipart(part('name="f"', 'x')),
          multipart(part('name="g"', 'x'), part('name="f"', 'x')),
          multipart(part('name="f"', 'y')),
          ['POST /b', 'x'],
        ],
      ),
    ]),
  ),
  'a named part': stub(
    {
      method: 'POST',
      url: '/b',
      multipartPatterns: [{ name: 'f', fileName: 'a.txt', bodyPatterns: [{ contains: 'x' }] }],
    },
    [
      multipart(part('name="f"; filename="a.txt"', 'x')),
      multipart(part('name="g"; filename="a.txt"', 'x')),
      multipart(part('name="f"; filename="b"', 'x')),
    ],
  ),
  'a part as Spring writes it': stub(
    {
      method: 'POST',
      url: '/b',
      bodyPatterns: [
        {
          matches: '.*--(.*)\r?\nContent-Disposition: form-data; name="f"\r?\n(Content-Type: .*\r?\n)?\r?\n.+\r?\n--.*',
        },
      ],
    },
    [multipart(part('name="g"', 'x'), part('name="f"', 'x', 'text/plain')), multipart(part('name="g"', 'x'))],
  ),
  order: {
    files: filesOf({
      mappings: [
        { request: { url: '/o/1' }, response: { body: 'first' } },
        { request: { url: '/o/2' }, response: { body: 'urgent' }, priority: 1 },
        { request: { urlPattern: '/o/.*' }, response: { body: 'pattern' } },
        { request: { url: '/o/3' }, response: { body: 'last' } },
        { request: {}, response: { status: 418 }, priority: 6 },
      ],
    }),
    requests: gets('/o/1', '/o/2', '/o/3', '/o/4', '/p'),
  },
  jsonBody: {
    files: {
      'mappings/case.json':
        '// note\n{"request": {"url": "/r"}, /* note */ "response": {"jsonBody": {"b": 2.50, "1": ["é", "//"]}}}',
    },
    requests: [],
  },
  base64Body: stub({ url: '/r' }, [], { status: 201, base64Body: 'AP8B', headers: { 'X-A': ['1', '2'], 'X-B': '3' } }),
  'a body with braces': stub({ url: '/r' }, [], { body: 'Hello {{name}}' }),
  bodyFileName: {
    files: filesOf(
      { request: { url: '/r' }, response: { bodyFileName: 'in/a.json' } },
      { '__files/in/a.json': '\uFEFF{ "é": 1 }\r\n' },
    ),
    requests: [],
  },
}

const TEMPLATED = { transformers: ['response-template'] }
const echo = (text, requests, request: object = { urlPathPattern: '/t.*' }) =>
  stub(request, requests, { body: text, headers: { 'X-Method': 'was {{request.method}}' }, ...TEMPLATED })

export const TEMPLATES = {
  url: echo(
    '{{request.url}} {{{ request.path }}} {{request.path.[1]}} {{request.pathSegments.[2]}} {{request.path.0}} {{request.requestLine.path}}',
    gets('/t/a/b?x=1&y=%3C', '/t/a%20b/c', '/t/a/b/c'),
  ),
  query: echo(
    '{{request.query.x}} {{request.query.x.[0]}} {{request.query.x.last}} {{request.query.y.first}}',
    gets('/t?x=1&x=%3C2&y=a+b', '/t?x=1', '/t'),
  ),
  headers: echo('{{request.headers.X-A}} {{request.headers.x-a.[0]}} {{request.cookies.s}}', [
    ['GET /t', undefined, { 'X-A': 'a, b', Cookie: 'r=1; s=2' }],
  ]),
  'path template': echo('{{request.path.id}}', gets('/t/7', '/t/a%20b'), { urlPathTemplate: '/t/{id}' }),
  body: echo('<{{request.body}}>', [['POST /t', 'a "é" & b']]),
  jsonPath: echo(
    "{{jsonPath request.body '$.a'}}|{{{jsonPath request.body \"$.z\" default='none'}}}",
    [
      ...A_BODIES.slice(0, -1),
      { a: [{ b: { c: [1, 'x'] } }, null] },
      { a: { b: [1, { c: [] }], d: {} } },
      { a: 'say "x"' },
    ].map((one) => ['POST /t', typeof one === 'string' ? one : json(one)]),
  ),
  xPath: echo(
    "{{xPath request.body '/a/b/text()'}} {{xPath request.body '/a/b/@k'}}",
    XML.slice(0, 3).map((one) => ['POST /t', one]),
  ),
  'jsonBody and parameters': stub({ url: '/t' }, [], {
    jsonBody: { at: '{{request.path}}', by: '{{parameters.who}}' },
    transformerParameters: { who: 'me' },
    ...TEMPLATED,
  }),
  'a file': {
    files: filesOf(
      { request: { url: '/t' }, response: { bodyFileName: 't.txt', ...TEMPLATED } },
      { '__files/t.txt': 'at {{request.path}}\n' },
    ),
    requests: [],
  },
}
