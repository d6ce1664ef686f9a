import { dice } from '../dice.ts';

const ODD_TOKENS = ['\0', '\ud800', '😀', 'é', '`', "'", '\\', '/*', '--', '1e999', '__proto__', 'constructor', '*'];

/** Valid texts with tokens dropped, swapped, repeated or borrowed from others. One in twenty is only random tokens. */
export function damagedTexts(valid: string[], seed: number, count: number): string[] {
  const { below, pick, oneIn, times } = dice(seed);
  const someTokens = () => [...pick(valid).match(/'[^']*'|\d[\w.]*|\w+|[-<=>!|:]+|\S/gu)];
  const stranger = () => pick(oneIn(8) ? ODD_TOKENS : someTokens());
  return times(count, () => {
    const tokens = oneIn(20) ? times(below(20), stranger) : someTokens();
    times(oneIn(3) ? 2 : 1, () => {
      const [at, other] = [below(tokens.length), below(tokens.length)];
      pick([
        () => tokens.splice(at, 1 + below(3)),
        () => tokens.splice(at, 0, ...tokens.slice(at, at + 1 + below(3))),
        () => tokens.splice(at, below(2), stranger()),
        () => ([tokens[at], tokens[other]] = [tokens[other], tokens[at]]),
      ])();
    });
    return tokens.join(' ');
  });
}
