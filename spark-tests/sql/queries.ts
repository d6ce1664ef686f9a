// Seeded queries, made by filling each `#name` of a template with one of `CHOICES`.
import { dice } from '../dice.ts';
import { seedOf, settingsFrom } from './expressions.ts';

const list = (text) => text.split('; ');

const CHOICES = {
  key: list('shop; kind; qty; gift; sold; price; weight; lower(kind); qty % 2; tags; paid'),
  column: list('shop; kind; qty; gift; sold; price; weight; code; paid'),
  number: list('qty; price; weight; shop; qty * price; price / 3'),
  test: list(
    "qty > 2; gift; kind = 'tea'; price between 5 and 20; shop is null; sold >= '2024-03-01'; not gift or qty < 1; weight = 0; size(tags) > 1",
  ),
  direction: list('; desc; asc nulls last; desc nulls first'),
  join: list('join; left join; right join; full outer join'),
  half: list('left semi join; left anti join; semi join; anti join'),
  on: list(
    's.shop = p.shop; s.shop <=> p.shop; p.shop = s.shop and s.qty > p.seats; s.shop = p.shop and s.kind = p.kind; s.qty > p.seats + 3; s.shop = p.shop and p.seats > 3; s.shop = p.shop and s.gift; s.shop + 1 = p.shop or s.qty = 7; s.price = p.seats',
  ),
  aggregate: list(
    'count(*); count(#column); count(distinct #column); count(distinct kind, gift); sum(#number); avg(#number); sum(distinct #number); min(#column); max(#column); count_if(#test); bool_or(gift); every(qty > 0); sum(#number) filter (where #test); max_by(kind, id); min_by(id, -id); stddev(#number); var_pop(#number); percentile(#number, 0.3); median(#number); sort_array(collect_set(kind)); sort_array(collect_list(#number)); max(tags); avg(distinct qty)',
  ),
  ofValues: list(
    'ty; sm; i; big; f; x; y; money; wide; whole; digits; s; b; d; ts; ints; rec; bin; null; m; d - e; ts - ntz',
  ),
  ofNumbers: list('ty; i; big; f; y; money; wide; whole; j'),
  fold: list(
    'sum; avg; mean; try_sum; try_avg; min; max; count; first; last; first_value; last_value; any_value; collect_list; array_agg; count_if; any; some; bool_and; median',
  ),
  spread: list('stddev; stddev_samp; std; stddev_pop; variance; var_samp; var_pop'),
  framed: list(
    'sum(#number); avg(#number); count(*); count(#column); min(#column); max(#column); first(#column); last(#column) ignore nulls; first_value(#column, true); collect_list(qty); nth_value(#column, 2); nth_value(#column, 2) ignore nulls; stddev(qty)',
  ),
  peers: list('sum(#number); count(*); max(#column); avg(price)'),
  rows: list(
    'between 2 preceding and current row; between 1 preceding and 1 following; unbounded preceding; between current row and unbounded following; between 3 preceding and 1 preceding; between 1 following and 2 following; between unbounded preceding and unbounded following',
  ),
  range: list(
    'between 2 preceding and current row; between 1 preceding and 1 following; between current row and unbounded following; unbounded preceding; between 1 following and 3 following; between unbounded preceding and 1 preceding; current row',
  ),
  partition: list('; partition by shop; partition by kind, gift; partition by weight'),
  set: list('union; union all; intersect; intersect all; except; except all; minus'),
  not: list('; not'),
  sets: list(
    'rollup(kind, gift); cube(kind, gift); kind, gift with rollup; kind, gift with cube; grouping sets ((kind), (kind, gift), (), gift); kind, rollup(gift); rollup((kind, gift)); kind, gift grouping sets ((kind), (gift))',
  ),
  explode: list('explode; explode_outer; posexplode; posexplode_outer'),
  rangeKey: list('qty; price; weight; sold; shop'),
  seats: list('> 2; > 100; >= 0; = 5'),
  inner: list('count(*); max(seats); sum(seats) + count(*)'),
  pivoted: list('sum(qty); count(*); sum(qty) s, max(price) m; count(qty) n, max(string(qty)) m; sum(qty) / count(*)'),
  kinds: list("'tea', 'coffee' as c; 'tea', 'none', null"),
};

/** Each template is asked this many times over. */
const TEMPLATES = {
  12: [
    'select #key, #aggregate, #aggregate from sales group by 1',
    'select #aggregate, #aggregate, #aggregate from sales where #test',
    'select id, #framed over (#partition order by id #direction rows #rows) from sales',
    'select s.id, p.town, p.seats from sales s #join shops p on #on',
    'select id, #peers over (#partition order by #rangeKey #direction range #range) from sales',
  ],
  60: ['select #fold(#ofValues) from t'],
  6: [
    'select id, #column from sales where #test order by #key #direction, #key #direction, id',
    'select id from sales s #half shops p on #on',
    'select s.id, town from sales s #join shops p on s.shop = p.shop where s.qty > 2 and (p.seats < 5 or p.seats is null)',
    'select * from sales #join shops using (shop)',
    'select kind, gift, #aggregate, grouping(gift), grouping_id() from sales group by #sets',
    'select #column from sales where #test #set select #column from sales where id > 20',
    'select shop, kind from sales #set select shop, kind from shops order by 1, kind desc',
    'select id, rank() over w, dense_rank() over w, percent_rank() over w, cume_dist() over w, #peers over w from sales window w as (#partition order by #key #direction)',
    'select #spread(#ofNumbers), #spread(distinct j) from t',
    'select id from sales where shop #not in (select shop from shops where seats #seats)',
    'select id from sales s where #not exists (select 1 from shops p where #on)',
    'select id, (select #inner from shops p where #on) from sales s',
    'select * from (select shop, kind, qty, price from sales) pivot (#pivoted for kind in (#kinds))',
  ],
  3: [
    'select distinct #key, #key from sales',
    'select #key k, #aggregate v from sales group by all having count(*) > 2 order by k',
    'select #key as k, count(*) n from sales group by k having n > 1 and max(qty) > 3 order by n desc, 1',
    'select id, #column from sales order by #key #direction, id limit 5 offset 3',
    'select id, row_number() over (#partition order by #key #direction, id), ntile(3) over (#partition order by id) from sales',
    'select id, lag(#column) over (#partition order by id), lead(qty, 2, -1) over (order by id desc), lag(#column, 2) ignore nulls over (order by id), lead(kind) ignore nulls over (order by id) from sales',
    'select id, #peers over (#partition) from sales',
    'select shop, sales.shop, shops.shop, kind from sales #join shops using (shop, kind)',
    'select * from sales natural #join shops',
    'select id, #explode(tags) from sales where #test',
    'select #explode(m), j from t',
    'select id, x.* from sales lateral view #explode(tags) x',
    'select id from sales where (shop, kind) #not in (select shop, kind from shops)',
    'select id from sales s where qty #not in (select seats from shops p where p.kind = s.kind) or gift',
    'select corr(#number, id), covar_samp(qty, #number), covar_pop(price, weight) from sales',
    'select try_sum(#ofNumbers), try_avg(#ofNumbers), sum(#ofNumbers), avg(#ofNumbers) from t where j > 0',
    'select id, cast(code as int), 10 / qty from sales where #test',
    'select sum(code), max(code + 1) from sales where #test',
    'select #aggregate, #aggregate from sales where id < 0',
  ],
  1: `select * from t
    select * from sales
    select sales.*, 1 from sales where id < 4
    select rec.*, rec.n + 1, m.a, ints[0] from t where size(ints) > 0
    select * except (tags, paid) from sales
    select \`ID\`, Sales.\`kind\`, qty \`a b\` from SALES
    select id, id from sales order by id
    select qty * 2 d, d + 1 e, e * d from sales
    select kind, sum(qty) a, a * 2 b from sales group by kind
    select -id as id from sales order by id limit 3
    select id from sales order by -id limit 3
    select id, qty from sales order by all desc
    select s.id from sales s join shops p on s.shop = p.shop order by p.seats, s.id
    select kind from sales group by kind order by kind
    select lower(kind) kind, count(*) from sales group by lower(kind) order by kind
    select qty + shop, count(*) from sales group by shop + qty
    select qty + 1, sum(id) + qty from sales group by qty
    select rec.n, count(*) from t group by rec
    select kind, sum(qty) qty from sales group by kind having sum(qty) > 10
    select kind, sum(qty) qty from sales group by kind having qty > 10
    select shop, max(shop) + 1 as shop from sales group by shop having shop > 3
    select kind, count(*) from sales group by kind having count(*) > 4 order by count(*) desc, 1
    select sum(id) from sales group by kind order by max(id), kind
    select id from sales s where not exists (select 1 from shops p where p.shop + 1 = s.qty * 2 and p.seats > 1) or gift
    select count(*) from sales having count(*) > 100
    select 1 from sales having true
    select 'a', 2, count(*) from sales group by all
    select 'a' k, count(*) from sales where id < 0 group by all
    select kind, count(*) from sales where id < 0 group by rollup(kind)
    select kind, sum(qty), rank() over (order by sum(qty) desc), sum(sum(qty)) over () from sales group by kind
    select kind, count(*) from sales group by rollup(kind) having grouping(kind) = 0 order by kind
    select id, row_number() over (order by qty desc, id) from sales limit 4
    select * from (select *, row_number() over (partition by shop order by id desc) n from sales) where n = 1
    select id, count(*) over (order by paid range between interval 30 minutes preceding and current row) from sales
    select id, count(*) over (order by sold range between interval 1 day preceding and current row) from sales
    select id, percentile(qty, 0.5) over (partition by shop), median(price) over () from sales
    select percentile(qty, array(0, 0.25, 1)), mode(gift) from sales
    select first(qty), last(kind), first(kind, true), collect_list(id) from sales
    select max_by(id, qty), min_by(id, qty), max_by(null, id) from sales
    select corr(id, 1) from sales
    select stddev(qty), var_samp(qty), corr(id, qty) from sales where id = 2
    select count(*), count(null), count(1), count(distinct *) from shops
    with a as (select shop, sum(qty) n from sales group by shop), b(x, y) as (select * from a where n > 5) select * from a join b on a.n < b.y
    with sales as (select id + 1 id from sales) select max(a.id + b.id) from sales a, sales b where a.id = b.id
    select (with a as (select 1 x) select x from a), (select max(id) from sales where id < 0)
    select count(*) from sales a, shops b, shops c where a.shop = b.shop and b.seats = c.seats and a.qty > 0
    select count(*) from sales cross join shops
    select count(*) from sales a join (shops b left join shops c on b.seats = c.shop) on a.shop = c.shop
    select id from sales left semi join shops using (shop)
    select id, town from sales left join (select * from shops where seats < 0) p on true
    select s.*, p.* from sales s join shops p using (shop)
    select one, id from sales s left join (select 1 one, shop from shops) p on s.shop = p.shop
    select s.id from sales s join shops p on s.code = p.shop
    select id from sales where price > (select avg(price) from sales)
    select kind from sales group by kind having count(*) > (select count(*) - 2 from shops)
    select id, id in (select seats from shops), exists (select 1 from shops where shop = id) from sales
    select id, (select town from shops p where p.seats = s.id) from sales s
    select id, (select town from shops p where p.shop = s.shop) from sales s
    select id from sales s where qty > (select avg(qty) from sales where shop = s.shop)
    select (select shop from shops)
    select (select shop, town from shops)
    select id from sales where id in (select shop, town from shops)
    select * from values (1, 'a'), (2.5, null) as v(n, w)
    values 1, 2, 3
    values (1, 'a'), (2)
    values (1), ('a')
    select * from values (array(1), map('a', 1)), (array(2.5), null)
    select 1 union all select 'a' union all select 2.5
    select 1 a union select 2 intersect select 3 order by a
    (select id from sales order by id limit 2) union all (select shop from shops order by 1 desc limit 1)
    select null union all select sold from sales
    select 1, 2 union select 1
    select gift from sales union select sold from sales
    select m from t union select m from t
    select distinct m from t
    table shops
    select sum(id) from range(5) union all select sum(id) from range(10, 0, -3)
    select * from explode(array(1, 2)) e(n)
    select id, w from sales, lateral explode(tags) e(w)
    select id, w, n from sales lateral view outer explode(tags) as w lateral view explode(array(1, qty)) e as n where n > 0
    select w, count(*) from sales lateral view explode(tags) e w group by w
    select posexplode(tags) as (p, w), id from sales order by w, p, id
    select kind, explode(sort_array(collect_set(shop))) from sales group by kind
    select id, stack(2, 'qty', qty, 'id', id, null) from sales
    select stack(2, kind, qty) from sales
    select kind, sum(id) from sales group by kind having sum(qty) > 0 order by sum(id)
    select kind, sum(id) / 2 half from sales group by kind having half > 50 order by max(id)
    select kind, rank() over (order by kind) from sales group by kind order by count(*)
    select j, a, b from t lateral view json_tuple(json, 'b', u) e as a, b
    select inline(array(rec, rec)) from t
    select stack(2, 1, kind, qty, code) from sales
    select count_if(gift), any(gift), bool_and(gift) from sales
    select id, nth_value(qty, 2) over w, nth_value(qty, 3) ignore nulls over w from sales window w as (partition by shop order by id)
    select inline_outer(array_compact(array(rec))) from t
    select j, json_tuple(json, 'a', 'b') from t
    select * from (select shop, kind, gift, qty from sales) pivot (sum(qty) for (kind, gift) in (('tea', true) a, ('cake', false) b))
    select * from (select kind, qty from sales) pivot (count(qty) for kind in ('tea', 'none'))
    select * from (select cast(code as int) n, id from sales) where id < 0 or id = 18
    select id from (select cast(code as int) n, id from sales)
    select cast(code as int) from sales limit 1
    select id from sales where code > 0 limit 1
    select id from sales where code != 'n/k' and code > 1
    select id, cast(code as int) from sales order by id limit 1
    select /* a /* nested */ comment */ /*+ broadcast(sales) */ count(*) -- more
    select null, interval 1 day, sold - sold from sales where id = 1;
    select nope from sales
    select sales.id from sales s
    select shop from sales, shops
    select * from nowhere
    select nope(1)
    select abs(1, 2)
    select id, count(*) from sales
    select id from sales group by kind
    select kind from sales group by kind having qty > 0
    select kind from sales group by kind order by qty
    select distinct kind from sales order by qty
    select id from sales where count(*) > 0
    select id from sales where qty
    select id from sales where kind
    select id from sales where null
    select id from sales s join shops p on 1
    select sum(count(*)) from sales
    select count(*) from sales group by 1
    select id from sales group by 3
    select kind from sales group by count(*)
    select id from sales order by 2
    select j from t order by m
    select row_number() from sales
    select row_number() over () from sales
    select abs(id) over () from sales
    select count(distinct id) over () from sales
    select sum(id) over w from sales
    select sum(id) over (range 1 preceding) from sales
    select 1 + explode(tags) from sales
    select explode(tags) (a, b) from sales
    select explode(id) from sales
    select grouping(kind) from sales group by kind
    select id from sales limit -1
    select * from sales join shops using (id)
    select * from sales s(a, b)
    with a as (select 1), a as (select 2) select 1
    select from, to from (select 1 as \`from\`, 2 as \`to\`) mail
    select * from (select 1 as \`case\`) where case = 1
    select select, a.from from (select 1 as \`select\`, 2 as \`from\`) a
    select timestampadd(foo, 1, paid) from sales
    select id from sales qualify row_number() over (partition by shop order by id) = 1
    select * from (select id, qty, shop from sales) unpivot (v for k in (qty, shop))
    select * from (select id, qty, shop from sales) unpivot include nulls (v for k in (qty as q, SHOP)) u
    select percentile_cont(0.5) within group (order by qty), percentile_disc(0.25) within group (order by price desc) from sales
    select shop, listagg(kind, ',') within group (order by kind) from sales group by shop
    select string_agg(distinct kind, ',') within group (order by kind) from sales
    select * from shops s where exists (select 1 from sales where shop = s.shop group by kind having count(*) > 1)
    select * from shops s where exists (select 1 from sales where shop = s.shop limit 1)
    select id, from sales
    select distinct from, (from + 1), case, case + 1, 1 in (from, case), (table = 1) from (select 1 \`from\`, 2 \`case\`, 3 \`table\`) where case = 2 order by from
    select from sales
    select id, from sales s
    select id, rank() over (partition by shop order by qty) r from sales qualify r <= 2 and gift order by id
    select -id as id, rank() over (order by qty) qty from sales qualify qty <= 2 and id > 0
    select distinct shop from sales qualify count(*) over (partition by shop) > 4
    select id, qty + 1 q from sales qualify row_number() over (order by q, id) < 4
    select id, sum(qty) over w from sales window w as (order by id) qualify lag(id) over w > 3 order by qty, id limit 4
    select id, count(*) over () from sales qualify row_number() over (order by id) < 3
    select s.id, k, v from sales s unpivot (v for k in (s.qty, price, weight)) where v > 2
    select u.k, count(v) from sales unpivot (v for k in (kind, code)) as u group by 1
    select * from shops unpivot (v for k in (shop, seats)) join sales on v = id
    select percentile_cont(0.5) within group (order by qty), percentile_disc(0.25) within group (order by price desc), percentile_cont(0.3) within group (order by price desc) from sales
    select shop, percentile_disc(0.5) within group (order by qty), percentile_disc(0.5) within group (order by qty desc), percentile_disc(0) within group (order by id), percentile_disc(1) within group (order by id), percentile_disc(0.3) within group (order by id), percentile_disc(0.7) within group (order by id desc) from sales group by shop
    select id, percentile_cont(0.9) within group (order by qty) over (partition by kind) from sales
    select percentile_cont(0.5) within group (order by qty) filter (where gift) from sales
    select shop, listagg(kind, ',') within group (order by kind), listagg(id) within group (order by qty desc, id), string_agg(price, '; ') within group (order by sold nulls last, id) from sales group by shop
    select string_agg(distinct kind, ',') within group (order by kind desc) from sales
    select shop, listagg(kind, ',') from sales group by shop
    select kind, sum(qty) from sales group by kind with rollup having grouping(kind) = 0 order by grouping(kind), kind
    with a as (select 1 x), b as (with a as (select 2 x) select * from a) select * from a, b
    select explode(tags) tag, count(*) from sales group by tag
    select * from sales s join shops p on s.shop = p.shop order by kind
    select (id, qty) = (1, 2) from sales
    select id from sales s join shops p on s.shop = p.shop order by kind
    select s.kind, p.kind from sales s join shops p on s.shop = p.shop order by kind
    select id qty, shop qty from sales order by qty, 1
    select * from shops s where not exists (select kind from sales where qty > s.seats group by kind having sum(qty) > 20)
    select * from shops s where seats in (select max(qty) from sales where shop = s.shop group by kind)
    select * from shops s where exists (select 1 from sales where qty > s.seats limit 1)
    select sort_array(array(weight, 2, -1), false) from sales
    select * from shops join sales on
    select * from shops s where exists (select 1 from sales where kind = s.shop)
    select x.* from sales
    select rec.nope from t
    select id from sales where
    select 'open
    select id id id from sales`.split(/\n\s*/),
};

const fill = (text, random) => text.replace(/#([a-zA-Z]+)/g, (_, name) => fill(random.pick(CHOICES[name]), random));

export function queryCases(seed) {
  return Object.entries(TEMPLATES).flatMap(([count, templates]) =>
    templates.flatMap((template) => {
      const random = dice(seedOf(seed, template));
      return random.times(Number(count), () => ({ settings: settingsFrom(random), query: fill(template, random) }));
    }),
  );
}
