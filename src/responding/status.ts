/** Whether a status can end an HTTP exchange. */
export const isSendable = (status: number): boolean => Number.isInteger(status) && status >= 200 && status <= 599
