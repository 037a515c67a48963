// Offsets, zone names and zone ids in text. Each reader gives the position after what it read, or -1.

const HOURS = '[+-](?:0\\d|1[0-8])'
const SIXTY = '[0-5]\\d'
const COLON_OFFSET = `${HOURS}:${SIXTY}(?::${SIXTY})?`
const GMT_OFFSET = `(?:GMT|UTC)(?:${COLON_OFFSET})?`

/** By the number of `X` or `x` letters. */
const ISO_OFFSETS = [
  `${HOURS}(?:${SIXTY})?`,
  `${HOURS}${SIXTY}`,
  `${HOURS}:${SIXTY}`,
  `${HOURS}${SIXTY}(?:${SIXTY})?`,
  COLON_OFFSET,
]

const ABBREVIATIONS =
  'ACDT ACST ACT ACWDT ACWST ADT AEDT AEST AET AFT AKDT AKST AKT ALMT AMST AMT ANAT AQTT ART AST AT AWDT AWST AWT ' +
  'AZOST AZOT AZT BDT BNT BOT BRST BRT BST BTT CAT CCT CDT CEST CET CHADT CHAST CHUT CKT CLST CLT COT CST CT CVT ' +
  'CXT ChST DAVT DDUT EASST EAST EAT ECT EDT EEST EET EGST EGT EST ET FJST FJT FKST FKT FNT GALT GAMT GET GFT GILT ' +
  'GMT GST GYT HADT HAST HDT HKT HOVT HST ICT IDT IOT IRDT IRKT IRST IST JST KGT KOST KRAT KST LHDT LHST LINT MAGT ' +
  'MART MAWT MDT MEST MET MHT MIST MMT MSD MSK MST MT MUT MVT MYT NCT NDT NFDT NFT NOVT NPT NRT NST NUT NZDT NZST ' +
  'NZT OMST ORAT PDT PET PETT PGT PHOT PHT PKT PMDT PMST PONT PST PT PWT PYST PYT QOST QYZT RET ROTT SAKT SAMT SAST ' +
  'SBT SCT SGT SRET SRT SST SYOT TAHT TFT TJT TKT TLT TMT TOT TRT TVT ULAT UT UTC UYT UZT VET VLAT VOST VUT WAKT ' +
  'WAST WAT WEST WET WFT WGST WGT WIB WIT WITA WSDT WSST XJT YAKT YEKT'

const ZONE_ID = /[A-Z][A-Za-z\d]{1,15}(?:\/[A-Za-z][A-Za-z_-]{0,30}(?:(?<=GMT-?)\+?\d{1,2})?){0,2}/y

function sourceOf(letter: string, count: number): string {
  const iso = ISO_OFFSETS[Math.min(count, 5) - 1] as string
  if (letter === 'x') return iso
  if (letter === 'X') return `Z|${iso}`
  if (letter === 'O') {
    return count >= 4 ? GMT_OFFSET : `(?:GMT|UTC)(?:[+-](?:1[0-8]|0?\\d)(?::${SIXTY}){0,2})?`
  }
  if (letter === 'Z') {
    // Pact-JVM's stock patterns come from Apache Commons, where ZZ has a colon.
    if (count < 4) return `${HOURS}${count === 2 ? ':?' : ''}${SIXTY}`
    return count === 4 ? `${GMT_OFFSET}|${HOURS}${SIXTY}` : `Z|${COLON_OFFSET}`
  }
  const offset = `(?:GMT|UTC|UT)?${COLON_OFFSET}|Z(?![a-z])`
  if (letter === 'V') return offset
  if (letter === 'v' && count < 4) return `${offset}|[A-Z]{1,4}T(?![A-Z/])|UTC`
  const name =
    count >= 4
      ? "[A-Z](?:[A-Za-zÀ-ÿ&.'’-]{0,30} ){1,5}Time|GMT|UTC"
      : `(?:${ABBREVIATIONS.replaceAll(' ', '|')})(?![A-Z/])`
  return `${offset}|${name}`
}

const expressions = new Map<string, RegExp>()

/** Reads the field of one of the letters `X`, `x`, `Z`, `O`, `z`, `v` and `V`. */
export function readZone(letter: string, count: number, text: string, at: number): number {
  const key = letter + Math.min(count, 5)
  let expression = expressions.get(key)
  if (!expression) {
    expression = new RegExp(sourceOf(letter, count), 'y')
    expressions.set(key, expression)
  }
  expression.lastIndex = at
  if (expression.test(text)) return expression.lastIndex
  return 'Vzv'.includes(letter) ? readZoneId(text, at) : -1
}

/** Holds only ids that exist, which bounds it. */
const zoneIds = new Set(['utc', 'gmt'])

/** Reads an id of the time zone database, such as `Europe/Warsaw`. */
function readZoneId(text: string, at: number): number {
  ZONE_ID.lastIndex = at
  const id = ZONE_ID.exec(text)?.[0]
  if (!id) return -1
  if (!zoneIds.has(id.toLowerCase())) {
    try {
      new Intl.DateTimeFormat('en', { timeZone: id })
    } catch {
      return -1
    }
    zoneIds.add(id.toLowerCase())
  }
  return at + id.length
}
