const COMMON = ['GET', 'POST', 'PUT', 'DELETE', 'PATCH', 'HEAD', 'OPTIONS']

/** In upper case. The common ones are each one string, which is held once and compared without being read. */
export const canonicalMethod = (method: string): string =>
  COMMON.find((one) => one === method) ?? COMMON.find((one) => one === method.toUpperCase()) ?? method.toUpperCase()
