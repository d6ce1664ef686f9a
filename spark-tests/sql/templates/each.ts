/** The template with each of some words in place of its `?`. */
export const each = (text, words) => words.split(' ').map((word) => text.replace('?', word));
