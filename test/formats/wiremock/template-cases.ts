// Templates, which real WireMock and pacthost must fill alike for `REQUEST`.

export const BODY = {
  who: 'Ann <&> Lee',
  n: 7,
  price: 2.5,
  on: false,
  none: null,
  cups: [3, 4],
  empty: [],
  tray: { size: 'L', tags: ['a', 'b'] },
  items: [
    { name: 'tea', count: 1 },
    { name: 'milk', count: 2 },
  ],
  xml: '<a k="1"><b id="x">one</b><b>two &amp; three</b><c><d/></c></a>',
  soap: '<s:Envelope xmlns:s="urn:s"><s:Body><m:get xmlns:m="urn:m"><m:id>9</m:id></m:get></s:Body></s:Envelope>',
}

export const REQUEST = [
  '/t/a%20b/17?q=x&q=y&n=5&p.q=dot',
  JSON.stringify(BODY),
  { 'X-A': 'one, two', Cookie: 's=1', 'Content-Type': 'application/json' },
]

const at = (path) => `(jsonPath request.body '$.${path}')`
const DAY = "(parseDate '2031-01-31T22:05:09Z')"
const SUMMER = "(parseDate '2031-07-04T01:02:03.045+02:00[Europe/Berlin]')"

export const TEMPLATES = {
  syntax: [
    '{{request.method}} {{#guest}}{{guest.name}}{{/guest}}{{^guest}}nobody{{/guest}}',
    '{{request.method}} a {{! note }}b{{!-- }} --}}c',
    '{{request.method}}  {{~request.method~}}  {{request.method}}',
    ' a {{~request.method~}} b ',
    '{{request.method}} \\{{request.method}} {{request.method}}',
    '\\{{request.method}}',
    `{{${at('who').slice(1, -1)}}} {{{${at('who').slice(1, -1)}}}} {{&request.method}}`,
    '{{#if true}}\n  a\n{{else}}\n  b\n{{/if}}\n{{request.method}}',
    String.raw`{{val 'it\'s }} a\d'}} {{val "say \"x\""}} {{val 1.50}} {{val -3}} {{val 010}}`,
  ],
  blocks: [
    `{{#if ${at('on')}}}a{{else if ${at('empty')}}}b{{else if ${at('n')}}}c{{else}}d{{/if}}`,
    "{{#unless request.query.z}}a{{/unless}}{{^request.query.z}}b{{/request.query.z}}{{#if 0}}c{{^}}d{{/if}}{{#if ''}}e{{/if}}",
    `{{#each ${at('cups')} as |cup i|}}{{i}}:{{cup}}:{{this}}:{{@index}}:{{@first}}:{{@odd}}{{#unless @last}},{{/unless}}{{/each}}`,
    `{{#each ${at('items')}}}{{name}}={{this.count}} {{request.method}} {{../request.method}} {{@root.request.method}} {{this}};{{/each}}`,
    `{{#each ${at('tray')}}}{{@key}}={{this}};{{/each}}{{#each ${at('empty')}}}a{{else}}none{{/each}}`,
    `{{#each ${at('cups')} as |cup|}}{{#each ${at('tray.tags')} as |tag|}}{{cup}}{{tag}}{{@index}} {{/each}}{{/each}}`,
    `{{#with ${at('tray')} as |t|}}{{t.size}} {{tags.[1]}}{{/with}}{{#with request.query.z}}a{{else}}b{{/with}}`,
    '{{#request.query.q}}<{{this}}>{{/request.query.q}}{{#each request.path}}[{{.}}]{{/each}}',
    `{{lookup request.query 'n'}} {{lookup ${at('tray')} 'size'}} {{lookup ${at('cups')} 1}}`,
    `{{lookup ${at('cups')} 'nothing'}}`,
  ],
  'the request': [
    '{{request.scheme}} {{request.path}} {{request.path.1}} {{request.pathSegments.[2]}} {{size request.path}} {{request.path.[9]}}',
    '{{request.query.q.1}} {{request.query.q.last}} {{size request.query.q}} [{{request.query.p.q}}] {{request.query.[p.q]}}',
    '{{request.query.q.[-1]}}',
    '{{request.headers.x-a}} {{request.cookies}} {{request.multipart}} {{request.binary}} {{request.bodyAsBase64}}',
    '{{#each request.cookies}}{{@key}}={{this}}{{/each}}',
  ],
  logic: [
    `{{eq ${at('n')} 7}} {{eq ${at('n')} '7'}} {{eq 2 2.0}} {{neq 'a' 'b'}} {{eq request.query.z null yes='none' no='some'}}`,
    "{{eq request.query.n '5'}} {{eq request.query.n.[0] '5'}} {{eq request.headers.X-A 'one, two'}} {{eq request.method 'POST'}} {{eq request.path.[2] '17'}}",
    `{{gt ${at('price')} 2}} {{lte 'a' 'b'}} {{#lt 3 2}}a{{else}}b{{/lt}} {{gte 2 2}} {{and 1 'a' 0}} {{or 0 '' 'a'}} {{not ''}}`,
    `{{contains 'abc' 'b'}} {{contains request.query.q 'y'}} {{contains request.headers.X-A 'one'}} {{#contains 'a' 'z'}}x{{else}}y{{/contains}}`,
    String.raw`{{matches '123' '\d+'}} {{#matches request.query.n '[0-4]'}}low{{/matches}}`,
    "{{#assign 'a'}} x {{request.method}} {{/assign}}[{{a}}]{{#each (range 1 3) as |i|}}{{#assign 'a'}}{{a}}{{i}}{{/assign}}{{/each}}{{a}}",
    "{{val request.query.z or='none'}} {{val 5 assign='v'}}{{math v '+' 1}} {{val request.query.q default='d'}}",
  ],
  text: [
    "{{trim '  a b '}}|{{#trim}} c {{/trim}}|{{upper 'aß'}} {{lower 'ÀB'}} {{capitalize 'an oLD tea'}} {{capitalize 'an oLD' fully=true}} {{capitalizeFirst 'an old'}}",
    "{{replace request.path '/' '$&'}} {{replace request.query.z '/' '_'}} {{cut 'a b c'}} {{substring 'abcdef' 2}} {{substring 'abcdef' 1 3}}",
    "{{abbreviate 'abcdefghij' 7}} [{{ljust 'a' size=3}}] {{rjust '7' size=3 pad='0'}} {{slugify ' An old, tea 2 '}} {{defaultIfEmpty '' 'd'}}",
    String.raw`{{regexExtract request.url '\d+'}} {{regexExtract 'a1 b2' '([a-z])(\d)' 'parts'}}{{parts.0}}{{parts.3}} {{regexExtract 'a' '\d' default='no'}}`,
    String.raw`{{regexExtract 'aab' '(a)\1b'}} {{regexExtract 'aaa' '^(a)' 'p'}}{{size p}} {{regexExtract 'xaxbxc' '(?<=x)(.)' 'r'}}{{arrayJoin '' r}} {{regexExtract 'ab' '(x*)' 'e'}}{{size e}}`,
    "{{base64 'é?'}} {{#base64 padding=false}}ab{{/base64}} {{base64 'w6k=' decode=true}} {{urlEncode 'a b&é*~!'}} {{urlEncode 'a+%26' decode=true}}",
    "{{formData 'a=1&a=2&b=x%20y&c=' 'f' urlDecode=true}}{{f.a.1}} {{f.b}} [{{f.c}}]",
  ],
  'lists and numbers': [
    "{{array 1 'a' true}} {{array}} {{range -1 2}} {{size (range 1 4)}} {{size 'abc'}} {{arrayAdd (array 1 2) 9 position=1}} {{arrayRemove (array 1 2 3)}}",
    `{{arrayJoin ',' ${at('cups')} prefix='[' suffix=']'}} {{arrayJoin '-' 'a' 'b'}} {{#arrayJoin ';' ${at('items')} as |one|}}{{one.name}}{{/arrayJoin}} {{join request.query.q '+'}}`,
    "{{math 1 '+' 2}} {{math 0.1 '+' 0.2}} {{math 7 '/' 2}} {{math -7 '/' 2}} {{math '7.00' '/' 3}} {{math 1.5 'x' 2}} {{math 7 '%' 4}} {{math request.query.n '-' 'z'}} {{math '9007199254740993' '+' 2}}",
    "{{pickRandom 'a' 'a'}} {{randomInt lower=4 upper=5}} {{size (randomValue)}} {{size (randomValue type='UUID')}} {{size (randomValue length=20001)}} {{size (pickRandom 1 2 3 count=2)}}",
  ],
  dates: [
    `{{date ${DAY}}} {{date ${DAY} offset='1 months'}} {{date ${DAY} offset='-36 HOURS' format='unix'}} {{date ${DAY} format='epoch'}} {{date ${DAY} offset='now +2 years'}}`,
    `{{date ${DAY} format="E, d MMM y HH:mm:ss z|EEEE MMMM yy h a k K D u F w W ''|'o''clock' [S] Z X"}}`,
    `{{date ${SUMMER}}} {{date ${SUMMER} format='S SSSS z zzzz Z X XX XXX'}} {{date ${SUMMER} timezone='Asia/Tokyo'}}`,
    "{{date (parseDate '2030-12-30' format='yyyy-MM-dd') format='YYYY-ww yyyy'}} {{parseDate '86400' format='unix'}} {{parseDate 'Tue, 3 Jun 2008 11:05:30 GMT'}} {{parseDate '2031-01-01T00:00:00-03:30'}}",
    "{{date (parseDate '01/02/2031 03:04' format='dd/MM/yyyy HH:mm') timezone='Asia/Kolkata'}}",
    `{{truncateDate ${DAY} 'first day of next month'}} {{truncateDate ${SUMMER} 'last day of year'}} {{truncateDate ${DAY} 'first minute of hour'}} {{lt ${DAY} ${SUMMER}}}`,
    "{{now timezone='Asia/Tokyo' format='z XXX'}} {{now timezone='Asia/Kolkata' format='z Z'}} {{now timezone='GMT' format='z'}} {{now format='z'}} {{now timezone='+02:00' format='z'}}",
  ],
  json: [
    "{{jsonPath request.body '$.tray'}} {{jsonPath request.body '$.items'}} {{jsonPath request.body 'items[1].name'}} [{{jsonPath request.body '$.none'}}]",
    String.raw`{{jsonPath (jsonPath request.body '$.items[?(@.name == \'milk\')].count') '$[0]'}} {{jsonPath request.body '$.z.y' default=3}} [{{jsonPath 'plain' '$.a'}}]`,
    "{{parseJson request.body 'b'}}{{b.items.[0].name}} {{b.cups}} {{b.tray}} {{#parseJson 'c'}}[1, {\"k\": 2}]{{/parseJson}}{{c.1.k}}",
    `{{toJson ${at('items')}}} {{toJson (array 1 'a')}} {{toJson 'a"b'}} {{toJson request.query.n}} {{toJson request.query.q}}`,
    `{{formatJson '{"a": [1, 2]}' format='compact'}} {{#formatJson}}{"a":{"b":1} }{{/formatJson}} {{jsonMerge '{"a":{"b":1,"c":2} }' '{"a":{"c":null},"d":3}' removeNulls=true}}`,
  ],
  xml: [
    `{{xPath ${at('xml')} '/a/b/text()'}} {{xPath ${at('xml')} '//b/@id'}} [{{xPath ${at('xml')} '/z'}}] {{soapXPath ${at('soap')} '/get/id/text()'}}`,
    `{{xPath ${at('xml')} '/a/b[2]'}}|{{xPath ${at('xml')} '/a'}}`,
    `{{#each (xPath ${at('xml')} '/a/b') as |b|}}{{b.name}}:{{b.text}}:{{b.attributes.id}};{{/each}}`,
    `{{xPath ${at('xml')} 'count(/a/b)'}} {{xPath ${at('xml')} 'string(/a/@k)'}}`,
    `{{soapXPath ${at('soap')} '/get'}}`,
  ],
}
