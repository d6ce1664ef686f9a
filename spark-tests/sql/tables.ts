// The tables that queries are asked of, each as a query of constants that both sides run and store.
import { dice } from '../dice.ts';
import { VALUE_ROWS } from './values-table.ts';

function table(seed, count, columns) {
  const random = dice(seed);
  const entries = Object.entries(columns);
  const rows = random.times(count, (row) => entries.map(([, [, make]]) => make(random, row)).join(', '));
  const items = entries.map(([name, [type]], index) => `cast(col${index + 1} as ${type}) as ${name}`);
  return `select ${items.join(', ')} from values (${rows.join('), (')})`;
}

const sometimesNull = (make) => (random) => (random.oneIn(6) ? 'null' : make(random));
const oneOf = (text) => sometimesNull(({ pick }) => pick(text.split('; ')));

export const TABLES = {
  t: VALUE_ROWS.map((row) => `select ${row}`).join(' union all '),
  sales: table(1, 40, {
    id: ['int', (_, row) => ((row * 17) % 40) + 1],
    shop: ['bigint', sometimesNull(({ below }) => below(7))],
    kind: ['string', oneOf("'tea'; 'Tea'; 'coffee'; 'cake'; ''")],
    qty: ['int', sometimesNull(({ below }) => below(9) - 1)],
    price: ['decimal(7,2)', sometimesNull(({ below }) => `'${below(30)}.${below(4) * 25}'`)],
    weight: ['double', oneOf("'0.5'; '1.25'; '-0.0'; '0'; '3'; '1e3'; '7.5'; '0.1'")],
    code: ['string', oneOf("'1'; '2'; '03'; ' 4'; '5'; '2'; 'n/k'")],
    sold: ['date', sometimesNull(({ below }) => `'2024-0${2 + below(2)}-${10 + below(4)}'`)],
    paid: ['timestamp', sometimesNull(({ below }) => `'2024-03-10 ${10 + below(3)}:${below(6)}0:00'`)],
    gift: ['boolean', oneOf('true; false')],
    tags: ['array<string>', oneOf("array('a'); array('a', 'b'); array(); array('c', null)")],
  }),
  shops: table(2, 9, {
    shop: ['int', (_, row) => ['1', '2', '2', '3', 'null', '5', '8', '0', '9'][row]],
    town: ['string', oneOf("'Oslo'; 'Bern'; 'Łódź'")],
    seats: ['smallint', (_, row) => (row * 5) % 9],
    kind: ['string', oneOf("'tea'; 'coffee'")],
  }),
};
