// The columns of a CREATE TABLE, as the fields that a Delta log would have for them.
import { fail } from '../sql/faults.ts';
import type { Cursor } from '../sql/syntax/tokens.ts';
import { readType } from '../sql/syntax/types.ts';
import { typeName } from '../sql/types.ts';

export interface DefinedField {
  name: string;
  type: unknown;
  nullable: boolean;
  metadata: Record<string, unknown>;
}

/** A type as the log has it, and as it was declared. The log holds a char or a varchar as a string. */
interface DefinedType {
  logged: unknown;
  declared: string;
  hasLength?: boolean;
}

const LOG_NAMES: Record<string, string> = { tinyint: 'byte', smallint: 'short', int: 'integer', bigint: 'long' };
const FEATURES_OF_TYPES: Record<string, string> = { timestamp_ntz: 'timestampNtz', variant: 'variantType' };
const AFTER_DEFAULT = [',', ')', 'comment', 'not null', 'generated', 'constraint', 'check', 'primary key'];

export const asIdentifier = (name: string): string =>
  /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;

export class ColumnReader {
  /** The table features that the text has needed so far. */
  protected readonly features = new Set<string>();
  protected readonly cursor: Cursor;
  private readonly text: string;

  constructor(cursor: Cursor, text: string) {
    this.cursor = cursor;
    this.text = text;
  }

  /** Strings that stand side by side are one. */
  protected string(): string {
    const { cursor } = this;
    if (cursor.peek().kind !== 'string') cursor.unexpected('text in quotes');
    let value = '';
    while (cursor.peek().kind === 'string') value += cursor.next().value;
    return value;
  }

  /** The text up to the first of `stops` that is outside brackets. */
  protected textUntil(stops: string[]): string {
    const { cursor } = this;
    const first = cursor.peek();
    const isAtStop = (): boolean => stops.some((stop) => cursor.isAt(stop));
    for (let depth = 0; cursor.peek().kind !== 'end' && (depth > 0 || !isAtStop()); cursor.next())
      depth += Number(cursor.isAt('(')) - Number(cursor.isAt(')'));
    return this.text.slice(first.start, Math.max(first.start, cursor.since(first).end));
  }

  protected textInBrackets(): string {
    return this.cursor.inBrackets(() => this.textUntil([')']) || this.cursor.unexpected('an expression'));
  }

  protected collation(): void {
    if (!/^utf8_binary$/i.test(this.cursor.name())) this.features.add('collations');
  }

  /** `other` takes a clause that is not the column's own, and says whether there was one. */
  protected column(name: string, other: () => boolean): DefinedField {
    const { field, declared, hasLength } = this.field(name, other);
    if (hasLength) field.metadata.__CHAR_VARCHAR_TYPE_STRING = declared;
    return field;
  }

  private field(name: string, other?: () => boolean): { field: DefinedField } & DefinedType {
    const { cursor } = this;
    cursor.take(':');
    const type = this.type();
    const field: DefinedField = { name, type: type.logged, nullable: true, metadata: {} };
    for (;;) {
      if (cursor.take('not null')) field.nullable = false;
      else if (cursor.take('comment')) field.metadata.comment = this.string();
      else if (other && cursor.take('default')) {
        field.metadata.CURRENT_DEFAULT = this.textUntil(AFTER_DEFAULT) || cursor.unexpected('a value');
        this.features.add('allowColumnDefaults');
      } else if (other && cursor.take('generated')) Object.assign(field.metadata, this.generation());
      else if (!other?.()) return { field, ...type };
    }
  }

  private generation(): DefinedField['metadata'] {
    const { cursor } = this;
    const isAlways = cursor.expect('always as', 'by default as') === 'always as';
    if (isAlways && cursor.isAt('(')) {
      this.features.add('generatedColumns');
      return { 'delta.generationExpression': this.textInBrackets() };
    }
    cursor.expect('identity');
    this.features.add('identityColumns');
    const options = cursor.isAt('(') ? this.textInBrackets() : '';
    const numberAfter = (words: string): number =>
      Number(new RegExp(`${words}\\s+(-?\\d+)`, 'i').exec(options)?.[1] ?? 1);
    return {
      'delta.identity.start': numberAfter('start\\s+with'),
      'delta.identity.step': numberAfter('increment\\s+by'),
      'delta.identity.allowExplicitInsert': !isAlways,
    };
  }

  private type(): DefinedType {
    const { cursor } = this;
    const nested = cursor.take('array <', 'map <', 'struct <');
    if (!nested) return this.plainType();
    const type = cursor.nested(() => (nested === 'struct <' ? this.struct() : this.collection(nested === 'map <')));
    cursor.expect('>');
    return type;
  }

  private struct(): DefinedType {
    const members = this.cursor.list(() => this.field(this.cursor.name()));
    this.refuseRepeats(members.map(({ field }) => field));
    return {
      logged: { type: 'struct', fields: members.map(({ field }) => field) },
      declared: `struct<${members.map(({ field, declared }) => `${asIdentifier(field.name)}:${declared}`)}>`,
      hasLength: members.some(({ hasLength }) => hasLength),
    };
  }

  private collection(isMap: boolean): DefinedType {
    const first = this.type();
    if (!isMap) {
      const logged = { type: 'array', elementType: first.logged, containsNull: true };
      return { ...first, logged, declared: `array<${first.declared}>` };
    }
    this.cursor.expect(',');
    const value = this.type();
    return {
      logged: { type: 'map', keyType: first.logged, valueType: value.logged, valueContainsNull: true },
      declared: `map<${first.declared},${value.declared}>`,
      hasLength: first.hasLength || value.hasLength,
    };
  }

  private plainType(): DefinedType {
    const { cursor } = this;
    const sized = cursor.take('varchar (', 'char (', 'character (');
    if (sized) {
      const length = /^\d+$/.test(cursor.peek().value) ? Number(cursor.next().value) : cursor.unexpected('a length');
      cursor.expect(')');
      if (cursor.take('collate')) this.collation();
      return {
        logged: 'string',
        declared: `${sized === 'varchar (' ? 'varchar' : 'char'}(${length})`,
        hasLength: true,
      };
    }
    const declared = cursor.take('string', 'variant') ?? typeName(readType(cursor));
    if (declared === 'string' && cursor.take('collate')) this.collation();
    if (/^(interval|void)/.test(declared))
      fail('DELTA_UNSUPPORTED_DATA_TYPES', `A Delta table cannot have the type ${declared}.`, cursor.peek(-1));
    if (declared in FEATURES_OF_TYPES) this.features.add(FEATURES_OF_TYPES[declared]);
    return { logged: LOG_NAMES[declared] ?? declared, declared };
  }

  protected refuseRepeats(fields: DefinedField[]): void {
    const names = fields.map(({ name }) => name.toLowerCase());
    const repeat = fields.find((_, index) => names.indexOf(names[index]) < index);
    if (repeat) fail('COLUMN_ALREADY_EXISTS', `Two columns are named ${asIdentifier(repeat.name)}.`);
  }
}
