// Named values in URLs, forms and multipart bodies.
import { matching, quotedOr, type Syntax } from './syntax.ts'

/** Forms, queries, matrix parameters, cookies and attributes. Some JSON libraries escape the equals sign. */
export const PARAMETER: Syntax = {
  isOfParameters: true,
  lead: /(?:=|\\u003d)(?<=([\w.%+[\]-]{1,200}) ?(?:=|\\u003d))(?:(?<= =) )?/g,
  value: quotedOr(/(?:(?:Bearer|Basic) )?(?:[^&"\s;]|;(?! ?[\w.-]{1,80}=))*/y, { escapes: false }),
}

/** An excerpt, which starts with an ellipsis, may be of a form. */
const MAY_BE_FORM = /^\u2026|^\s{0,9}[^\s=&"'<{]{0,500}[=&]/

/** Quotes and semicolons do not end a field. In a form only `&` does; a URL amid other text also ends at `"` or a space. */
export const FORM_FIELD: Syntax = {
  isOfParameters: true,
  lead: /(?:^\s*|[?&])([\w.%+[\]$:-]{1,200})=/g,
  value: (text, start) => matching(MAY_BE_FORM.test(text) ? /[^&]*/y : /[^&"\s]*/y)(text, start),
}

/** A parameter of a URL that is itself the value of a parameter. */
export const ENCODED_PARAMETER: Syntax = {
  isOfParameters: true,
  lead: /%(?:25){0,2}3D(?<=(?<!%(?:25){0,2}[\dA-F]?)((?:[\w.-]|%(?:25){0,2}(?:2[DE]|3\d|[4-7][\dA-F])){1,80})%(?:25){0,2}3D)/gi,
  value: matching(/.*?(?=%(?:25){0,2}26|[&"\s]|$)/y),
}

export const URL_PASSWORD: Syntax = { lead: /:\/\/[^\s/:@"]*:/g, value: matching(/[^\s/"?#]*(?=@)/y) }

export const MULTIPART: Syntax = {
  lead: /\bname="?([^"\r\n;]{1,200})(?:[";][^\r\n]{0,300})?\r?\n(?:[^\r\n]{1,300}\r?\n){0,5}\r?\n/gi,
  value: matching(/.*?(?=\r?\n--(?!---(?:BEGIN|END) )|$)/sy),
}
