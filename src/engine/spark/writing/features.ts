// Which of a table's features and properties bear on a write in a way that Assay does not model.
import type { WriteProblem } from '../../../api/checks/dry-run.ts';
import { quoted } from '../../../api/text/names.ts';
import { allFields, type TableField } from './table-fields.ts';
import type { WriteTarget } from './target.ts';

const NEWEST_WRITER = 7;
/** These change how the rows are kept, and not what they are. */
const HARMLESS_FEATURES =
  /^(changeDataFeed|deletionVectors|domainMetadata|inCommitTimestamp|rowTracking|v2Checkpoint|vacuumProtocolCheck)$/;
/** These count only where a column or a property uses them. */
const FEATURES_BY_USE =
  /^(allowColumnDefaults|appendOnly|checkConstraints|columnMapping|generatedColumns|identityColumns|invariants|timestampNtz)$/;
const KNOWN_PROPERTIES =
  /^delta\.(appendOnly|autoOptimize|checkpoint\w*|columnMapping|constraints|dataSkipping\w+|\w+RetentionDuration|enable(ChangeDataFeed|DeletionVectors|ExpiredLogCleanup|InCommitTimestamps|RowTracking)|feature|inCommitTimestamp\w+|isolationLevel|min(Reader|Writer)Version|random\w+|rowTracking|targetFileSize|tuneFileSizesForRewrites)(\.|$)/i;
const COMPUTED: Record<string, string> = {
  'delta.generationExpression': 'the generated column',
  'delta.identity.start': 'the identity column',
  CURRENT_DEFAULT: 'the default of',
};

export const notPredicted = (kind: string, what: string, column?: string): WriteProblem => ({
  kind,
  severity: 'notPredicted',
  message: `Assay does not predict ${what}.`,
  column,
});

/** In lower case. Delta takes the name of a property in any case. */
export const propertyOf = ({ configuration }: WriteTarget, name: string): string | undefined =>
  Object.entries(configuration)
    .find(([key]) => key.toLowerCase() === `delta.${name.toLowerCase()}`)?.[1]
    ?.toLowerCase();

/** Delta can give the column its value. */
export const isComputed = ({ metadata = {} }: TableField): boolean =>
  Object.keys(COMPUTED).some((key) => key in metadata);

export const harmlessFeatures = ({ writerFeatures }: WriteTarget): string[] =>
  writerFeatures.filter((name) => HARMLESS_FEATURES.test(name));

function oddColumns(row: TableField): WriteProblem[] {
  return row.inner.flatMap((column) =>
    allFields(column).flatMap(({ oddity, metadata = {} }) =>
      [
        ...Object.keys(metadata).flatMap((key) => COMPUTED[key] ?? (key === '__COLLATIONS' ? 'the collation of' : [])),
        ...(oddity ? [`${oddity}, in`] : []),
      ].map((what) => notPredicted('feature', `${what} ${quoted(column.name)}`, column.name)),
    ),
  );
}

export function unmodelledFeatures(target: WriteTarget, row: TableField): WriteProblem[] {
  const { minWriterVersion, writerFeatures, configuration } = target;
  const named = [
    ...(minWriterVersion > NEWEST_WRITER ? [`Delta's writer version ${minWriterVersion}`] : []),
    ...writerFeatures
      .filter((name) => !HARMLESS_FEATURES.test(name) && !FEATURES_BY_USE.test(name))
      .map((name) => `the table feature ${quoted(name)}`),
    ...Object.keys(configuration)
      .filter((key) => /^delta\./i.test(key) && !KNOWN_PROPERTIES.test(key) && configuration[key] !== 'false')
      .map((key) => `the table property ${quoted(key)}`),
  ];
  return [...named.map((what) => notPredicted('feature', what)), ...oddColumns(row)];
}
