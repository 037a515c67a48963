/** A template cannot be filled for one request. The message is a clause, with no full stop. */
export class TemplateError extends Error {}
