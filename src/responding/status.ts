/** Whether a status can end an HTTP exchange. */
export const isSendable = (status: number): boolean => Number.isInteger(status) && status >= 200 && status <= 599

export const forbidsBody = (status: number): boolean => status === 204 || status === 205 || status === 304
