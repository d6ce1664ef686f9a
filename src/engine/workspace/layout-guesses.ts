import { type ReadOptions, WHOLE_DOCUMENT } from '../../api/choices.ts';
import type { Detail, Guess } from '../../api/dataset.ts';
import { plural } from '../../api/text/counts.ts';
import { quoted } from '../../api/text/names.ts';
import { ASIDE_KINDS } from '../formats/not-data/aside-row.ts';
import { DOUBTFUL_FOOTER_NOTE } from '../formats/not-data/footer.ts';
import type { StoreMeta } from '../store/layout.ts';
import { shortened } from '../store/source-facts.ts';

const SHOWN_LENGTH = 60;

function asideGuess({ setAside }: StoreMeta): Guess | false {
  const guessed = setAside.filter(({ kind }) => kind !== 'title' && kind !== 'footer');
  const examples = guessed
    .filter((line) => line === guessed.find(({ kind }) => kind === line.kind))
    .map(
      ({ kind, text }) => `${ASIDE_KINDS[kind]} (${quoted(text.trim().slice(0, SHOWN_LENGTH).replaceAll('"', ''))})`,
    );
  return (
    guessed.length > 0 && {
      message: `Set aside ${plural(guessed.length, 'line')} as not data: ${examples.join(', ')}.`,
      action: guessed.length === 1 ? 'Read it as a row' : 'Read them as rows',
      change: { read: { keepAllRows: true } },
      flag: '--keep-all-rows',
    }
  );
}

function recordsGuess({ dialect: { records, envelope, files } }: StoreMeta, read: ReadOptions): Guess | false {
  if (!envelope || (read.records !== undefined && records === undefined) || (records === undefined && read.reshape))
    return false;
  const [path] = envelope.paths;
  return records !== undefined
    ? {
        message: `These are the records at ${quoted(records)} in the JSON document.`,
        action: 'Read the whole document',
        change: { read: { records: WHOLE_DOCUMENT } },
        flag: `--records '${WHOLE_DOCUMENT}'`,
      }
    : {
        message: `${files === undefined ? 'The document' : 'Each document'} is one row. It has a list of records at ${quoted(path)}.`,
        action: 'Read those records',
        change: { read: { records: path } },
        flag: `--records ${quoted(path)}`,
      };
}

/** In the read options' details. */
export function asideDetails({ setAside }: StoreMeta): Detail[] {
  const hasFiles = setAside.some(({ file }) => file);
  const rows = setAside.map(({ kind, text, file = '' }) => [ASIDE_KINDS[kind], text, ...(hasFiles ? [file] : [])]);
  return rows.length > 0
    ? [shortened({ title: 'Set aside', head: ['Taken for', 'Line', ...(hasFiles ? ['File'] : [])], rows })]
    : [];
}

/** A spreadsheet pads its CSV with delimiters, but so does a table with nulls in it. Both are kept until the user says. */
export function layoutGuesses(meta: StoreMeta, read: ReadOptions): Guess[] {
  const { dialect, header, emptyRows, textCounts, segmentRows, rowCount } = meta;
  const last = header.length - 1;
  // Every segment has one text, which stands for null.
  const isLastSpare = last > 0 && rowCount > 0 && header[last] === null && textCounts[last] === segmentRows.length;
  const guesses: (Guess | false)[] = [
    recordsGuess(meta, read),
    asideGuess(meta),
    meta.notes.includes(DOUBTFUL_FOOTER_NOTE) && {
      message: DOUBTFUL_FOOTER_NOTE,
      action: 'Leave it out',
      change: { read: { skipFooter: 1 } },
      flag: '--skip-footer 1',
    },
    emptyRows > 0 && {
      message: `Nothing but delimiters or spaces is in ${plural(emptyRows, 'row')}, kept as nulls.`,
      action: 'Leave them out',
      change: { read: { skipEmptyRows: true } },
      flag: '--skip-empty-rows',
    },
    dialect.format === 'csv' &&
      isLastSpare &&
      !dialect.skipSpareColumn && {
        message: 'Every line ends in a delimiter, which is read as a last column with nothing in it.',
        action: 'Leave it out',
        change: { read: { skipSpareColumn: true } },
        flag: '--skip-spare-column',
      },
  ];
  return guesses.filter((guess) => guess !== false);
}
