export const templates = { array: ['array($scalar, $scalar)'] };
