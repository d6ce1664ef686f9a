// Finding keys, groups, words, text and SQL.
import { expect, test } from './app.ts';

const CSV =
  'city,day,fare,note\nOslo,1,10.50,late bus\nOslo,2,,Late again\nRome,1,7.25,\nRome,1,7.25,fine\nOslo,3,1.00,bus\n';

test('keys are found, and a repeated key says which columns conflict', async ({ app }) => {
  await app.open(CSV);
  await app.tab('Keys');
  await app.button('Find keys for me').click();
  await app.expectTable(/no column to spare/, [['note', 'Pin']]);
  for (const name of ['city', 'day']) await app.page.getByRole('checkbox', { name }).click();
  await app.button('Check the key').click();
  await app.expectTable('The repeated keys', [['Rome', '1', '2', '34', 'note']]);
  await app.button('Conflicts in note: 2').click();
  await app.expectColumn('row', ['3', '4']);
});

test('groups have sums, nulls and a chart, and each count leads to its rows', async ({ app }) => {
  await app.open(CSV);
  await app.columnMenu('city', 'Group by it');
  await app.pickColumns('Sum and average', 'fare');
  await app.pickColumns('Count nulls in', 'note');
  await app.expectTable('Groups', [
    ['Oslo', '3', '11.50', '5.75', '0', '3'],
    ['Rome', '2', '14.50', '7.25', '1', '1'],
  ]);
  await app.page.getByLabel('Chart of').selectOption('sum(fare)');
  await expect(app.button('Rome: 14.50')).toBeVisible();
  await app.button('Nulls of note in Rome: 1').click();
  await app.expectColumn('row', ['3']);

  await app.tab('Columns');
  await app.page.getByLabel('Having count above').fill('2');
  await expect(app.page.getByRole('heading', { name: /1 of them with more than 2 rows/ })).toBeVisible();
  await app.button('Open as dataset').click();
  await app.expectColumn(2, ['11.50']);
});

test('the words of a column lead to their rows', async ({ app }) => {
  await app.open(CSV);
  await app.columnMenu('note', 'Count its words');
  await app.button('Rows with the word late: 2').click();
  await app.expectColumn(3, ['late bus', 'Late again']);
});

test('Find goes from hit to hit, and says when there are no more', async ({ app }) => {
  await app.open(CSV);
  await app.button('Find').click();
  const found = app.page.getByLabel('Found', { exact: true });
  await app.enter('Find in the file', 'BUS');
  await expect(found).toHaveText('Row 1, line 2, in note');
  await app.page.keyboard.press('Enter');
  await expect(found).toHaveText('Row 5, line 6, in note');
  await expect(app.cell(4, 3)).toHaveClass(/selected/);
  await app.page.keyboard.press('Enter');
  await expect(found).toContainText('No more after row 5');
});

test('SQL completes names, joins the open files, remembers its queries, and gives a dataset', async ({ app }) => {
  await app.open('city,country\nOslo,NO\nRome,IT\n', 'cities.csv');
  await app.open(CSV, 'trips.csv');
  await app.tab('SQL');
  await app.choose('SQLite');
  await expect(app.page.getByText("The dialect is SQLite's")).toBeVisible();
  await app.typeQuery('SELECT country, count(*) n FROM trips JOIN cities USING (city) GROUP BY ');
  await app.page.keyboard.type('coun');
  await app.page.getByRole('option', { name: /^country/ }).click();
  await app.page.keyboard.press('ControlOrMeta+Enter');
  await app.expectColumn(0, ['IT', 'NO']);
  await app.button('n').click();
  await app.button('n').click();
  await app.expectColumn(1, ['3', '2']);

  await app.typeQuery('DELETE FROM trips');
  await app.button('Run').click();
  await expect(app.page.getByRole('alert')).toContainText('Only a query that reads can run');
  await app.button('History').click();
  await app.button(/^SELECT country/).click();
  await app.button('Run').click();
  await app.button('Open as dataset').click();
  await app.loaded('query_1');
  await app.tab('SQL');
  await app.button('Run').click();
  await expect(app.page.getByLabel('Result', { exact: true })).toHaveText('2 rows');
});

test('a runaway query is stopped, and the next one runs', async ({ app }) => {
  await app.open(CSV);
  await app.tab('SQL');
  await app.choose('SQLite');
  await app.typeQuery('WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT count(*) FROM r');
  await app.button('Run').click();
  await expect(app.status).toContainText('Running the query');
  await app.button('Stop').click();
  await expect(app.page.getByRole('heading', { name: 'Cancelled' })).toBeVisible();
  await expect(app.status).not.toContainText('Running the query');
  await app.typeQuery('SELECT max(day) FROM data');
  await app.button('Run').click();
  await app.expectColumn(0, ['3']);
});
