// Spark SQL in the window: queries, the rows that would fail, the two versions, and the grid's condition.
import { expect, test } from './app.ts';
import { faultsIn } from './axe.ts';

const ORDERS = 'id,qty,city\n1,005,Oslo\n2,n/k,Rome\n3,7,Oslo\n4,many,\n';

test('a failing query leads to its rows and its try_ form, and is compared across versions', async ({ app }) => {
  const { page } = app;
  await app.open(ORDERS, 'orders.csv');
  await app.open('city\nOslo\n', 'cities.csv');
  await app.tab('SQL');
  await app.typeQuery('select cast(qty as int) from orders');
  await app.button('Run').click();
  await expect(page.getByRole('alert')).toContainText('CAST_INVALID_INPUT');
  await expect(page.locator('.sql-fault')).toHaveText('cast(qty as int)');
  expect(await faultsIn(page, 'A failing query')).toEqual([]);
  await app.button(/2 rows of orders/).click();
  await app.expectColumn(1, ['n/k', 'many']);

  await page.keyboard.press('ControlOrMeta+]');
  await app.button(/^Use try_cast/).click();
  await app.expectColumn(0, ['5', 'null', '7', 'null']);

  await app.typeQuery('select id, ');
  await page.keyboard.type('coales');
  await expect(page.getByText('The first that is not null.')).toBeVisible();
  await page.getByRole('option', { name: /^coalesce/ }).click();
  await page.keyboard.type("qty, 0) n from orders where city = 'Oslo'");
  await app.button('Will it survive Spark 4?').click();
  await expect(page.getByRole('heading', { name: /the result changes/ })).toBeVisible();
  await app.expectTable('Types that change', [['n', 'string', 'bigint']]);
  await app.expectTable(/1 changed value/, [['Row 1', '005', '5']]);
});

test('the grid takes a condition, mends one that fails, and is copied as PySpark', async ({ app }) => {
  await app.open(ORDERS);
  await app.button('Where').click();
  await app.enter('Condition in Spark SQL', 'qty > 5');
  await expect(app.page.getByRole('alert')).toContainText('2 rows');
  await app.button(/^Use try_cast/).click();
  await app.expectColumn(0, ['3']);
  await app.button('Copy as PySpark').click();
  await expect.poll(app.clipboard).toContain('df.filter(F.expr("try_cast(qty as bigint) > 5"))');
  await app.button(/^Remove Where/).click();
  await expect(app.page.getByLabel('Condition in Spark SQL')).toHaveValue('');
});
