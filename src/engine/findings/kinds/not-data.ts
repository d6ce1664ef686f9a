import { plural } from '../../../api/text/counts.ts';
import { ASIDE_KINDS } from '../../formats/not-data/aside-row.ts';
import { literal, script } from '../../spark/code.ts';
import { asideFilterLines, rowsSetAside } from '../../spark/reading/csv/aside-filter.ts';
import { fileColumns } from '../../spark/reading/file-columns.ts';
import { storedCount } from '../../spark/reading/folder.ts';
import { inFile } from '../finder.ts';
import { readWith } from '../fixes.ts';

export const notData = inFile('notData', ['csv'], ({ view, meta }) => {
  const rows = rowsSetAside(meta);
  if (rows.length === 0) return undefined;
  const columns = fileColumns(view).slice(0, storedCount(meta));
  const kinds = [...new Set(rows.map(({ kind }) => ASIDE_KINDS[kind]))].join(', ');
  const names = [...columns.map(({ name }) => literal(name)), `*df.columns[${columns.length}:]`];
  return {
    severity: 'error',
    message: `${plural(rows.length, 'line')} ${rows.length === 1 ? 'is' : 'are'} not data: ${kinds}. Spark reads ${rows.length === 1 ? 'it' : 'each'} as a row, which can turn its columns to text.`,
    fix: script(
      meta.dialect.skipRows > 0 && '# First remove the lines above the header.',
      readWith(view, {}),
      `df = df.toDF(${names.join(', ')})`,
      ...asideFilterLines(view, columns),
    ),
  };
});
