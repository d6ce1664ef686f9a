// LIKE. Each run between two `%` takes its first place, so the time is at worst the product of the two lengths.
import { quoted } from '../../../../api/text/names.ts';
import { fail } from '../faults.ts';

export const regexLiteral = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;

/** The runs between the `%` signs, each as the source of a regular expression with no repeats. */
function runsOf(pattern: string, escaper: string): string[] {
  const runs = [''];
  const characters = [...pattern];
  for (let index = 0; index < characters.length; index++) {
    const isEscaped = characters[index] === escaper;
    const character = characters[isEscaped ? ++index : index];
    if (character === undefined) fail('INVALID_FORMAT.ESC_AT_THE_END', `${quoted(pattern)} ends with its escape.`);
    if (isEscaped && !['%', '_', escaper].includes(character))
      fail('INVALID_FORMAT.ESC_IN_THE_MIDDLE', `${quoted(pattern)} can escape only %, _ and the escape itself.`);
    if (character === '%' && !isEscaped) runs.push('');
    else runs[runs.length - 1] += character === '_' && !isEscaped ? '.' : regexLiteral(character);
  }
  return runs;
}

export function likeTest(pattern: string, escaper = '\\'): (text: string) => boolean {
  const runs = runsOf(pattern, escaper);
  const searches = runs.flatMap((run, index) =>
    run === '' && runs.length > 1
      ? []
      : new RegExp(index === runs.length - 1 ? `${run}$` : run, index === 0 ? 'suy' : 'sug'),
  );
  return (text) => {
    let from = 0;
    for (const search of searches) {
      search.lastIndex = from;
      if (!search.test(text)) return false;
      from = search.lastIndex;
    }
    return true;
  };
}
