/** As in MNE, a label that starts with "bad" marks a stretch that is not to be analysed; so does `Comment/BAD_blink`. */
export const isBadLabel = (label: string): boolean => /(?:^|\/)bad/i.test(label);
