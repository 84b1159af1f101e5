export const zebra = 1
export function apple() {}
