// The lines after a table that are not its rows. Each kind needs strong evidence, since a damaged last row is still data.
import type { ReadOptions } from '../../../api/choices.ts';
import type { TableReader } from '../reader.ts';
import { type AsideRow, asideRow, type Cells, filledCells, isRule } from './aside-row.ts';
import { areSums, type Census, takeCensus } from './census.ts';
import { hasValue, isWord, type Traits, traitsOf } from './column-traits.ts';

/** A footer is looked for among this many of the last lines. */
const MOST_LINES = 25;
export const ROW_COUNT = /^[(（]\s*\d[\d,.]*\s*\p{L}[^()]*(\(\p{L}+\)[^()]*)*[)）]$/u;
const BANNER = /^(\*{2,}|={2,}|-{2,}|#+ |```)/;
const TOTAL =
  /^(grand |sub)?(totale?s?|all|overall|insgesamt|totaal|totalt|sum|summe|somme|summa|suma|soma|gesamt(summe)?|razem|celkem|yhteensä|toplam|итого|всего|合計|合计|总计|합계):?$/iu;
const TRAILER = /^(t|z|tr|trl|tlr|trlr|ftr|eof|end|.*(trail|foot|count|record|rows|total).*)$/i;
/** A trailer's count may take in a header record, the names and itself. */
const MOST_UNCOUNTED = 3;
/** Figures with fewer digits than this in all are often sums or counts by chance, as 3 is after the ids 1 and 2. */
const TELLING_DIGITS = 3;

export const DOUBTFUL_FOOTER_NOTE =
  'The last row looks like a total or a trailer, but its numbers do not prove it, so it is kept as data.';

export interface TailRow {
  cells: Cells;
  text: string;
  /** An empty line or row comes before it. */
  followsGap: boolean;
  /** It has an odd quote, so it may be the end of a cell that spans lines. */
  isDamaged?: boolean;
}

export interface FooterPlan extends Pick<ReadOptions, 'skipFooter' | 'keepAllRows'> {
  /** The first rows of data. */
  sample: Cells[];
  width: number;
  /** Reads the same table again, without this many of its last lines. */
  reopen(skipFooter: number): TableReader;
}

/** How many of the last lines that are not empty `findFooter` has to see. */
export const tailLength = ({ skipFooter, keepAllRows }: FooterPlan): number =>
  skipFooter ?? (keepAllRows ? 0 : MOST_LINES);

/** One cell, a label and its value, or a sentence that a comma has cut. */
function isNarrow({ cells, isDamaged }: TailRow, width: number): boolean {
  const filled = filledCells(cells);
  const isSentence = cells.length !== width && cells.slice(1).every((cell) => cell?.startsWith(' '));
  const isLabelled = filled.length === 2 && width > 2 && filled[0].endsWith(':');
  return !isDamaged && (filled.length <= 1 || isSentence || isLabelled || isRule(cells));
}

function opensClosingLines({ cells, followsGap }: TailRow, traits: Traits[]): boolean {
  const text = filledCells(cells).join(' ');
  if (traits.length === 1) return followsGap && ROW_COUNT.test(text);
  const isShort = cells.length < traits.length;
  const isSparse = isShort || traits.some(({ isAlwaysFilled }, column) => isAlwaysFilled && !cells[column]);
  if (!isSparse || !cells[0]) return isRule(cells) && followsGap;
  if (ROW_COUNT.test(text) || (BANNER.test(text) && (isShort || traits[0].isTyped))) return true;
  const isProse = /\p{L}{2}.*[\s:].*[\p{L}\d]|^(EOF|END)$/u.test(text) && isWord(cells[0]);
  if (followsGap) return isProse && (traits[0].isTyped || /\d|: |[.!]$/.test(text));
  // Without a gap it could be the rest of a last cell that had a line break in it, or a damaged row.
  return (
    isProse &&
    traits[0].isTyped &&
    !/^[\d\p{Ll}]/u.test(text) &&
    (traits.at(-1)?.isTyped || text === text.toUpperCase())
  );
}

type Verdict = 'total' | 'trailer' | 'doubtful' | undefined;

/** A row that looks the part. The census of the rows above settles it, and sums the columns in `figures`. */
interface Suspect {
  figures: number[];
  judge(census: Census): Verdict;
}

function asTotal({ cells, followsGap }: TailRow, traits: Traits[]): Suspect | undefined {
  const hasWordForValue = traits.some(({ isTyped }, column) => isTyped && isWord(cells[column]));
  const isNamed = filledCells(cells).some((cell) => TOTAL.test(cell));
  const figures = traits.flatMap(({ isNumeric }, column) =>
    isNumeric && hasValue(cells[column]) && !isWord(cells[column]) ? column : [],
  );
  const lacksLabel = traits[0].isAlwaysFilled && !hasValue(cells[0]) && (followsGap || figures.length > 1);
  if (figures.length === 0 || cells.length > traits.length || !(hasWordForValue || isNamed || lacksLabel))
    return undefined;
  const isLabelFirst = lacksLabel || cells.slice(0, figures[0]).some(isWord);
  const digits = figures.map((column) => cells[column]?.replace(/\D/g, '').replace(/^0+/, '')).join('');
  const signs = [isNamed, isLabelFirst, digits.length >= TELLING_DIGITS].filter(Boolean).length;
  // Where other rows lack figures too, a label among other names leaves the row much like them.
  const blendsIn = !hasWordForValue && !lacksLabel && figures.every((column) => !traits[column].isAlwaysFilled);
  function judge(census: Census): Verdict {
    const addsUp = census.rowCount > 1 && areSums(cells, census);
    if (addsUp && signs > 1 && !blendsIn) return 'total';
    return isNamed || (addsUp && signs > 0) ? 'doubtful' : undefined;
  }
  return { figures, judge };
}

function asTrailer({ cells }: TailRow, traits: Traits[]): Suspect | undefined {
  const isOtherRecord =
    isWord(cells[0]) && (traits[0].isTyped || (traits[0].constant ?? cells[0]) !== cells[0]?.trim());
  const hasGap = traits.some(({ isAlwaysFilled }, column) => isAlwaysFilled && !hasValue(cells[column]));
  const isRagged = cells.length !== traits.length;
  const counts = filledCells(cells).filter((cell) => /^\d{1,15}$/.test(cell));
  if (!isOtherRecord || counts.length === 0 || !(isRagged || hasGap)) return undefined;
  function judge({ rowCount }: Census): Verdict {
    const count = counts.find((text) => Number(text) >= rowCount && Number(text) <= rowCount + MOST_UNCOUNTED);
    if (!count) return undefined;
    const isTelling = count.length >= TELLING_DIGITS - Number(isRagged);
    return isTelling || TRAILER.test(cells[0]?.trim() ?? '') ? 'trailer' : 'doubtful';
  }
  return { figures: [], judge };
}

async function judgeLastRow(row: TailRow, traits: Traits[], reopen: () => TableReader): Promise<Verdict> {
  const suspects = row.isDamaged ? [] : [asTotal, asTrailer].flatMap((suspect) => suspect(row, traits) ?? []);
  if (suspects.length === 0) return undefined;
  const census = await takeCensus(reopen(), suspects[0].figures);
  const verdicts = suspects.flatMap(({ judge }) => judge(census) ?? []);
  return verdicts.find((verdict) => verdict !== 'doubtful') ?? verdicts[0];
}

/** The rows at the end of `tail` to set aside. `notes` gets a word on one that was nearly so. */
export async function findFooter(tail: TailRow[], plan: FooterPlan, notes: string[]): Promise<AsideRow[]> {
  const { sample, width, skipFooter } = plan;
  const aside = (kind: AsideRow['kind'], rows: TailRow[]): AsideRow[] =>
    rows.map(({ cells, text }) => asideRow(kind, cells, text));
  if (skipFooter !== undefined) return aside('footer', tail.slice(Math.max(0, tail.length - skipFooter)));
  const traitsAbove = (start: number): Traits[] => {
    const judged = new Set(tail.slice(start).map(({ cells }) => cells.join()));
    return traitsOf(
      sample.filter(
        (cells) => !judged.has(cells.join()) && filledCells(cells).length >= Math.min(2, width) && !isRule(cells),
      ),
      width,
    );
  };
  let narrow = tail.length;
  while (narrow > 0 && isNarrow(tail[narrow - 1], width)) narrow--;
  // A total above the closing lines must not hide the type of the first column.
  const [above, higher] =
    narrow < tail.length
      ? [narrow, narrow - 1].map((start) => traitsAbove(width > 1 ? Math.max(0, start) : tail.length))
      : [];
  const opening = tail.findIndex(
    (row, at) => at >= narrow && [above, higher].some((traits) => opensClosingLines(row, traits)),
  );
  let start = opening < 0 ? tail.length : opening;
  const found = aside('closing', tail.slice(start));
  // A trailer may follow a total.
  for (let tries = 0; tries < 2 && start > 1 && width > 1 && mayStandOut(tail[start - 1], tail[start - 2]); tries++) {
    const reopen = (): TableReader => plan.reopen(tail.length - start + 1 + Number(isRule(tail[start - 2].cells)));
    const followsTotal = start > 3 && filledCells(tail[start - 2].cells).some((cell) => TOTAL.test(cell));
    const kind = await judgeLastRow(tail[start - 1], traitsAbove(start - 1 - Number(followsTotal)), reopen);
    if (kind === 'doubtful' && found.length === 0) notes.push(DOUBTFUL_FOOTER_NOTE);
    if (!kind || kind === 'doubtful') break;
    found.unshift(...aside(kind, [tail[--start]]));
    if (isRule(tail[start - 1].cells)) found.unshift(...aside('rule', [tail[--start]]));
  }
  return found;
}

/** A quick look, which spares a folder of thousands of files from working out the traits of each. */
const mayStandOut = (last: TailRow, before: TailRow): boolean =>
  last.cells.length !== before.cells.length ||
  last.cells.some(
    (cell, at) =>
      isWord(cell) !== isWord(before.cells[at]) || !cell !== !before.cells[at] || TOTAL.test(cell?.trim() ?? ''),
  );
