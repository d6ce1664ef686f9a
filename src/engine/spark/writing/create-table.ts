// A pasted CREATE TABLE, as the table that Delta would make of it.
import { AssayError } from '../../../api/errors.ts';
import { Fault, fail } from '../sql/faults.ts';
import { parseExpression } from '../sql/syntax/parse.ts';
import { Cursor } from '../sql/syntax/tokens.ts';
import { asIdentifier, ColumnReader, type DefinedField } from './column-definitions.ts';
import type { WriteTarget } from './target.ts';

/** What the code calls a table that is given as a bare list of columns. */
const UNNAMED = 'my_table';

const FEATURES_OF_PROPERTIES: Record<string, string> = {
  'delta.appendOnly': 'appendOnly',
  'delta.columnMapping.mode': 'columnMapping',
  'delta.enableChangeDataFeed': 'changeDataFeed',
  'delta.enableDeletionVectors': 'deletionVectors',
  'delta.enableIcebergCompatV1': 'icebergCompatV1',
  'delta.enableIcebergCompatV2': 'icebergCompatV2',
  'delta.enableInCommitTimestamps': 'inCommitTimestamp',
  'delta.enableRowTracking': 'rowTracking',
  'delta.enableTypeWidening': 'typeWidening',
};

const notDelta = (what: string): never =>
  fail('NOT_DELTA', `It makes a table of ${what}, and Assay predicts writes only into Delta. Write USING DELTA.`);

class TableReader extends ColumnReader {
  private readonly fields: DefinedField[] = [];
  private readonly properties = new Map<string, string>();
  private partitionColumns: string[] = [];
  private name = [UNNAMED];

  read(): WriteTarget {
    const { cursor } = this;
    const isStatement = cursor.take('create or replace', 'create', 'replace') !== undefined;
    if (isStatement) {
      cursor.expect('table', 'external table');
      cursor.take('if not exists');
      this.name = this.dottedName();
    }
    if (isStatement || cursor.isAt('(')) cursor.inBrackets(() => cursor.list(() => this.element()));
    else cursor.list(() => this.element());
    while (this.clause());
    while (cursor.take(';') || cursor.isAt('alter table')) if (cursor.take('alter table')) this.alteration();
    if (cursor.peek().kind !== 'end') cursor.unexpected('a clause of CREATE TABLE, or ALTER TABLE … ADD CONSTRAINT');
    this.refuseRepeats(this.fields);
    return this.target();
  }

  private target(): WriteTarget {
    const { name, features, fields } = this;
    const isPath = name.length === 2 && name[0].toLowerCase() === 'delta' && name[1].includes('/');
    return {
      name: isPath ? name[1] : name.map(asIdentifier).join('.'),
      isPath,
      schemaString: JSON.stringify({ type: 'struct', fields }),
      partitionColumns: this.partitionColumns.map(
        (column) =>
          fields.find((field) => field.name.toLowerCase() === column.toLowerCase())?.name ??
          fail('COLUMN_NOT_DEFINED_IN_TABLE', `It is partitioned by ${asIdentifier(column)}, which is not a column.`),
      ),
      configuration: Object.fromEntries(this.properties),
      minWriterVersion: features.size > 0 ? 7 : 2,
      writerFeatures: features.size > 0 ? [...new Set(['appendOnly', 'invariants', ...features])] : [],
      partitions: [],
    };
  }

  private dottedName(): string[] {
    const parts = [this.cursor.name()];
    while (this.cursor.take('.')) parts.push(this.cursor.name());
    return parts;
  }

  private element(): void {
    if (!this.constraint()) this.fields.push(this.column(this.cursor.name(), () => this.constraint()));
  }

  private constraint(): boolean {
    const { cursor } = this;
    const isNamed = cursor.isAt('constraint') && /^(check|primary|foreign|references)$/.test(cursor.peek(2).syntax);
    const name = isNamed && cursor.take('constraint') ? cursor.name() : `check_${this.properties.size + 1}`;
    if (cursor.isAt('check (')) {
      cursor.next();
      const { start } = cursor.peek();
      const condition = this.textInBrackets();
      refuseBadSyntax(condition, start);
      cursor.take('enforced');
      this.setProperty(`delta.constraints.${name.toLowerCase()}`, condition);
      return true;
    }
    // Databricks records keys, and does not enforce them.
    const isReference = cursor.isAt('references') && /^[.(]$/.test(cursor.peek(2).syntax);
    if (!isReference && !cursor.take('primary key', 'foreign key')) return false;
    this.textUntil([',', ')', ';', 'not null', 'comment', 'default', 'generated', 'check', 'alter table']);
    return true;
  }

  private clause(): boolean {
    const { cursor } = this;
    if (cursor.take('using')) {
      const provider = this.dottedName().join('.');
      if (provider.toLowerCase() !== 'delta') notDelta(provider);
    } else if (cursor.take('stored as', 'stored by', 'row format')) notDelta('Hive');
    else if (cursor.take('comment', 'location')) this.string();
    else if (cursor.take('default collation')) this.collation();
    else if (cursor.take('tblproperties', 'options')) this.readProperties();
    else if (cursor.take('partitioned by'))
      this.partitionColumns = cursor.inBrackets(() => cursor.list(() => this.partitionColumn()));
    else if (cursor.take('cluster by')) {
      if (cursor.take('none')) return true;
      if (!cursor.take('auto')) this.textInBrackets();
      this.features.add('clustering').add('domainMetadata');
    } else return false;
    return true;
  }

  /** One that has a type is a further column, at the end of the table. */
  private partitionColumn(): string {
    const name = this.cursor.name();
    if (this.cursor.isAtName()) this.fields.push(this.column(name, () => false));
    return name;
  }

  private alteration(): void {
    const { cursor } = this;
    const name = cursor.peek();
    if (this.dottedName().at(-1)?.toLowerCase() !== this.name.at(-1)?.toLowerCase() && this.name[0] !== UNNAMED)
      fail('OTHER_TABLE', 'This alters another table. Paste the statements of one table.', name);
    if (cursor.take('set tblproperties')) this.readProperties();
    else if (!cursor.take('add') || !this.constraint()) cursor.unexpected('ADD CONSTRAINT or SET TBLPROPERTIES');
  }

  private readProperties(): void {
    const { cursor } = this;
    const isAtString = (): boolean => cursor.peek().kind === 'string';
    cursor.inBrackets(() =>
      cursor.list(() => {
        const key = isAtString() ? cursor.next().value : this.dottedName().join('.');
        cursor.take('=');
        this.setProperty(key, isAtString() ? this.string() : this.textUntil([',', ')']));
      }),
    );
  }

  private setProperty(given: string, value: string): void {
    // Delta knows its own properties in any case.
    const known = Object.keys(FEATURES_OF_PROPERTIES).find((key) => key.toLowerCase() === given.toLowerCase());
    const [, feature] = /^delta\.feature\.(.+)/i.exec(given) ?? [];
    if (known && !/^(false|none)$/i.test(value)) this.features.add(FEATURES_OF_PROPERTIES[known]);
    if (given.startsWith('delta.constraints.')) this.features.add('checkConstraints');
    if (feature) this.features.add(feature);
    else if (!/^delta\.min(Reader|Writer)Version$/i.test(given)) this.properties.set(known ?? given, value);
  }
}

/** A condition that Assay merely does not support passes, and the dry run names it as not predicted. */
function refuseBadSyntax(condition: string, start: number): void {
  try {
    parseExpression(condition, '4');
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    if (error.error !== null) fail(error.error, error.detail, { start, end: start });
  }
}

/** Takes a CREATE TABLE with any ALTER TABLE … ADD CONSTRAINT after it, or a bare list of columns. */
export function targetOfDdl(text: string): WriteTarget {
  try {
    return new TableReader(new Cursor(text, '4'), text).read();
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    const place = error.site ? ` at line ${text.slice(0, error.site.start).split('\n').length}` : '';
    const cause = error.error === null ? `Assay does not support ${error.detail}.` : error.detail;
    throw new AssayError(`Cannot read the CREATE TABLE${place}. ${cause}`);
  }
}
